import type { Checkpoint, Horizon } from '@octs/analysis';
import { checkpoint, checkTimed, endOf, timeLimitOf } from '@octs/analysis';
import { atOption, counted, formatCount, formatList, formatSeconds, groupBy } from '@octs/core';
import { type PlannedCell, plansAhead, usesStructure } from '@octs/experiment';

/** Where runs are read: at the checkpoint `at`, or else at their end. */
export class Horizons {
  readonly checkpoint: Checkpoint | undefined;
  /** Whether some cells are read by evaluations, and others by the clock. */
  readonly isMixed: boolean;

  /** A part of a study may lack timed cells, as long as the whole has some. */
  constructor(
    cells: readonly PlannedCell[],
    private readonly at: string | undefined,
    isPart: boolean,
  ) {
    if (!isPart) atOption('at', () => checkTimed(cells, at));
    this.checkpoint = at === undefined ? undefined : atOption('at', () => checkpoint(cells, at));
    this.isMixed = cells.some((cell) => this.of(cell).unit !== this.of(cells[0]).unit);
  }

  of(cell: PlannedCell): Horizon {
    const { checkpoint: read } = this;
    const at = read?.places.get(cell.cell);
    return read && at !== undefined ? { unit: read.unit, at } : endOf(cell);
  }

  /** As one would give it for `at`: `5000` or `2s`. It is the same for cells that are read at one place. */
  written(cell: PlannedCell): number | string {
    const { unit, at } = this.of(cell);
    return unit === 'seconds' ? `${at}s` : at;
  }

  /** The same as a rule that holds at every dimension, such as `100*d^2`. */
  rule(cell: PlannedCell): string {
    if (this.of(cell).unit === 'seconds') return String(this.written(cell));
    const reaches = this.at !== undefined && !this.checkpoint?.cutShort.has(cell.cell);
    return reaches ? this.at : (cell.budgetRule ?? String(cell.spec.budget));
  }

  /** A row's column that says where the cell is read: `seconds`, or else the one of this name. */
  column(cell: PlannedCell, name = 'evaluations'): Record<string, number | null> {
    const { unit, at } = this.of(cell);
    const both = this.isMixed && { [name]: null, seconds: null };
    return { ...both, [unit === 'seconds' ? unit : name]: at };
  }

  /** For a caption, where the runs of these cells are read: `5,000 evaluations`, or `2 s`. */
  extent(cells: readonly PlannedCell[]): string {
    const byUnit = groupBy(cells, (cell) => this.of(cell).unit);
    if (byUnit.length > 1)
      return formatList(
        byUnit.map((own) => this.extent(own)),
        'or',
      );
    const all = [...new Set(cells.map((cell) => this.of(cell).at))].sort((a, b) => a - b);
    const [least = 0, most = 0] = [all[0], all.at(-1)];
    if (cells.length > 0 && this.of(cells[0]).unit === 'seconds')
      return [...new Set([least, most])].map(formatSeconds).join(' to ');
    if (all.length < 2) return counted(least, 'evaluation');
    const span = `${formatCount(least)} to ${counted(most, 'evaluation')}`;
    const rules = new Set(cells.map(({ budgetRule }) => this.at ?? budgetRule));
    const [rule] = rules;
    return rules.size === 1 && rule && !this.checkpoint?.cutShort.size ? `${span} (${rule})` : span;
  }

  /** What a reader must know of where these cells are read. */
  notes(cells: readonly PlannedCell[]): string[] {
    const { checkpoint: read } = this;
    const end = read?.unit === 'seconds' ? 'time limit' : 'budget';
    const byClock = cells.some((cell) => this.of(cell).unit === 'seconds');
    const mayStop = cells.some((cell) => {
      const { target, seconds } = cell.spec.stop ?? {};
      return (target !== undefined || seconds) && this.of(cell).unit === 'evaluations';
    });
    const hasEnd = cells.every((cell) => endOf(cell).unit === 'evaluations') || !read;
    const counting = cells.filter((cell) => this.of(cell).unit === 'evaluations');
    const structured = counting.filter(({ spec }) => usesStructure(spec));
    const timed = counting.find(({ spec }) => spec.stop?.seconds);
    const unripe = cells.filter((cell) => this.isEarly(cell) && plansAhead(cell.spec));
    return [
      structured.length > 0 &&
        `Not black-box: ${solversOf(structured)}. Reading the gain of a flip is no evaluation, so compare with other solvers by the clock.`,
      unripe.length > 0 &&
        `The checkpoint may catch ${solversOf(unripe)} in the middle of a schedule for the whole run. A run that ended there would usually do better.`,
      mayStop &&
        `A run that a target or the clock stopped keeps its last value up to ${hasEnd ? 'its budget' : 'the checkpoint'}.`,
      !read &&
        timed &&
        `To compare runs with a time limit by the clock, give a time as the checkpoint, such as ${timeLimitOf(timed)}s.`,
      byClock && 'Values by the clock depend on the machine and its load.',
      read &&
        read.cutShort.size > 0 &&
        `The checkpoint is past the ${end} in ${read.cutShort.size} of ${cells.length} cells. ` +
          `Their runs are read at their ${end}.`,
    ].filter((note) => typeof note === 'string');
  }

  private isEarly(cell: PlannedCell): boolean {
    const { unit, at } = this.of(cell);
    return at < (unit === 'seconds' ? (cell.spec.stop?.seconds ?? 0) : cell.spec.budget);
  }
}

function solversOf(cells: readonly PlannedCell[]): string {
  return formatList([...new Set(cells.map(({ solver }) => solver.name))]);
}

export function timelessNote(runs: number, of: number): string {
  return (
    `Left out ${formatCount(runs)} of ${counted(of, 'run')}, whose records have no times. ` +
    'Only a run with a time limit keeps them, and earlier releases kept none.'
  );
}

/** `5,000 evaluations`, or `2 s`. */
export function describeHorizon({ unit, at }: Horizon): string {
  return unit === 'seconds' ? formatSeconds(at) : counted(at, 'evaluation');
}
