import type { Panel } from '../figure/figure.ts';
import type { Theme } from '../figure/style.ts';
import { drawPanel } from './draw-panel.ts';
import { drawClip } from './draw-series.ts';
import { layOutPanels, type PanelLayout } from './panel-layout.ts';
import { svgDocument } from './render-svg.ts';

/** One panel without its title and notes, for a page that sets those itself. Sizes are in points. */
export interface Frame {
  readonly layout: PanelLayout;
  readonly height: number;
  draw(theme: Theme): string;
}

export function frameOf(panel: Panel, width: number): Frame {
  const bare = { ...panel, title: undefined, notes: undefined };
  const { panels, bottom: height } = layOutPanels({ panels: [bare] }, width, 0);
  const [layout] = panels;
  const draw = (theme: Theme): string =>
    svgDocument('', { width, height, theme }, [drawClip(layout), drawPanel(layout, theme)]).svg;
  return { layout, height, draw };
}
