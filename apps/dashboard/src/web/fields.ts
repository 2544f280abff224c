/** What the pages call each parameter that a visitor can set, in its field and in errors. */
export const FIELD_LABELS: Readonly<Record<string, string>> = {
  name: 'Compare with',
  solver: 'Solvers',
  problem: 'Problems',
  dims: 'Dimensions',
  seeds: 'Seeds',
  state: 'State',
  at: 'Checkpoint',
  by: 'Group by',
  measure: 'Measure',
  against: 'Against',
  target: 'Target',
  range: 'Range',
  yRange: 'Value axis',
};
