import type { FigureView } from '@octs/report';
import { flagParam, params } from '../address.ts';

/** Pixels to a point. The smallest text of a figure is then 11 px. */
export const PIXELS = 1.6;

/** How the address adjusts the figures. */
export function currentView(): FigureView {
  const [logX, logY, fullRange] = ['logX', 'logY', 'fullRange'].map(flagParam);
  return { hide: params('hide'), logX, logY, fullRange, zoom: params('zoom') };
}
