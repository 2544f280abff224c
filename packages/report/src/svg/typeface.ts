export const FONT_NAME = 'Arimo';
/** These share their metrics, so a viewer that has any of them lays an SVG out as measured. */
export const FONT_FAMILY = `${FONT_NAME}, Arial, Helvetica, 'Liberation Sans', sans-serif`;

export interface TextStyle {
  /** In points. */
  readonly size: number;
  readonly bold?: boolean;
}
