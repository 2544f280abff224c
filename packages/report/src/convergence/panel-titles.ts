import { endOf } from '@octs/analysis';
import { formatCount, formatSeconds } from '@octs/core';
import { contentHash, type PlannedCell } from '@octs/experiment';
import type { Names } from '../names/names.ts';

/** What tells panels apart when problem and dimension do not, in the order it is tried. */
const DETAILS: ReadonlyArray<(cell: PlannedCell) => string> = [
  (cell) => {
    const { unit, at } = endOf(cell);
    return unit === 'seconds' ? `time ${formatSeconds(at)}` : `budget ${formatCount(at)}`;
  },
  ({ spec }) => {
    const rules = Object.entries(spec.stop ?? {}).map(([rule, value]) => `${rule} ${value}`);
    return rules.length > 0 ? `until ${rules.join(' or ')}` : 'whole budget';
  },
  ({ spec }) => `revision ${spec.problem.revision}`,
  ({ spec }) => `content ${contentHash(JSON.stringify(spec.problem)).slice(0, 6)}`,
];

/** Titles from one cell of each panel. A problem that all panels share names the figure. */
export function panelTitles(
  cells: readonly PlannedCell[],
  names: Names,
  figureTitle?: string,
): { figure?: string; panels: string[] } {
  const all = cells.map((cell) => names.of('problem', cell));
  const shared = new Set(all.map(({ base }) => base)).size === 1;
  const heads = all.map(({ text, details }) => (shared ? details : [text]));
  return {
    figure: figureTitle ?? (shared ? all[0].base : undefined),
    panels: toldApart(cells, heads),
  };
}

/** Each panel's words, then its dimension, and whatever else tells it from the others. */
export function toldApart(
  cells: readonly PlannedCell[],
  heads: ReadonlyArray<readonly string[]>,
): string[] {
  let titles = cells.map(({ spec }, i) => [...heads[i], `d = ${spec.dim}`].join(', '));
  for (const detail of DETAILS) {
    const details = cells.map(detail);
    titles = titles.map((title, i, all) =>
      all.some((other, j) => other === title && details[j] !== details[i])
        ? `${title}, ${details[i]}`
        : title,
    );
  }
  return titles;
}
