import {
  type FigureView,
  formatZoom,
  frameOf,
  type Panel,
  viewedPanel,
  zoomOf,
} from '@octs/report';
import type { VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { change } from '../address.ts';
import { theme } from '../theme.ts';
import { type LinkTo, Overlay } from './overlay.tsx';
import { useDrawing, useWidth } from './use-drawing.ts';
import { PIXELS } from './view.ts';

interface Props {
  readonly panel: Panel;
  readonly view: FigureView;
  readonly help?: string;
  readonly linkTo?: LinkTo;
}

/** One panel, laid out for the width that it gets. It is drawn again only if its own part of the view changes. */
export function PanelView({ panel: whole, view, help, linkTo }: Props): VNode {
  const [holder, drawing] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const width = useWidth(holder);
  const zoom = zoomOf(whole, view);
  const own = JSON.stringify({ ...view, zoom: zoom && [zoom] });
  const panel = useMemo(() => viewedPanel(whole, JSON.parse(own)), [whole, own]);
  const frame = useMemo(
    () => (width > 0 ? frameOf(panel, width / PIXELS) : undefined),
    [panel, width],
  );
  const colours = theme.value;
  useDrawing(
    drawing,
    useMemo(() => frame && (() => frame.draw(colours)), [frame, colours]),
  );

  const { title = '', notes = [], x, y } = panel;
  return (
    <div class="panel">
      <div>
        <p class="title">{title}</p>
        <p class="small">{notes.join(' · ')}</p>
      </div>
      <div class="frame" ref={holder} style={{ height: `${(frame?.height ?? 0) * PIXELS}px` }}>
        <div ref={drawing} aria-hidden="true" />
        {whole.series.length === 0 && <p class="empty">No finished run</p>}
        {frame && (
          <Overlay
            layout={frame.layout}
            label={[title, `${y.title} against ${x.title}`].filter(Boolean).join(': ')}
            help={help}
            linkTo={linkTo}
            isZoomed={zoom !== undefined}
            onZoom={(ranges) => {
              const others = view.zoom?.filter((one) => one !== zoom) ?? [];
              if (ranges) change({ zoom: [...others, formatZoom({ panel: title, ...ranges })] });
              else if (zoom) change({ zoom: others });
            }}
          />
        )}
      </div>
    </div>
  );
}
