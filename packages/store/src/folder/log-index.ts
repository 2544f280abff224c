import { join } from 'node:path';
import { type CellRuns, countSeeds, hasSeed } from '@octs/experiment';
import { listFolder } from './disk.ts';
import { RunMap } from './run-map.ts';
import { CellNumbers, type LineKind, Segment } from './segment.ts';

export interface Entry {
  readonly segment: Segment;
  readonly row: number;
}

export interface LogKind extends LineKind {
  /** Of two lines about one run, the one of higher rank counts. */
  rank(entry: Entry): number;
}

/** An entry is kept as one number, for a million objects would fill the heap. */
const ROWS_A_SEGMENT = 2 ** 26;

/** Which line of a folder's segments counts for each run. */
export class LogIndex {
  readonly segments: Segment[] = [];
  private readonly segmentNumbers = new Map<string, number>();
  private readonly cells = new CellNumbers();
  private readonly places = new RunMap();
  /** By a cell's number, the ends of its stored seeds. */
  private readonly lowest: number[] = [];
  private readonly highest: number[] = [];

  constructor(
    private readonly folder: string,
    private readonly kind: LogKind,
    private readonly trustsIndexes: boolean,
  ) {}

  /** Reads what was appended. False if a segment was replaced or is gone: start afresh. */
  async catchUp(): Promise<boolean> {
    const listed = await listFolder(this.folder);
    // One listing may show a segment that is being renamed under neither name.
    if (this.segments.length === 0) listed.push(...(await listFolder(this.folder)));
    const names = new Set(listed.filter((name) => name.endsWith('.jsonl')));
    for (const name of this.segmentNumbers.keys()) if (!names.has(name)) return false;
    for (const name of names) {
      const number = this.segmentNumbers.get(name) ?? this.addSegment(name);
      const segment = this.segments[number];
      const known = segment.rows;
      if (!(await segment.catchUp(this.trustsIndexes))) return false;
      for (let row = known; row < segment.rows; row++) this.enter(number, row);
    }
    return true;
  }

  find(cell: string, seed: number): Entry | undefined {
    const number = this.cells.find(cell);
    const place = number === undefined ? undefined : this.places.get(number, seed);
    return place === undefined ? undefined : this.entryAt(place);
  }

  /** The entries of the selected runs, in the selection's order and by rising seed. */
  *select(selection: readonly CellRuns[]): Generator<Entry> {
    for (const runs of selection) {
      for (const seed of this.storedSeeds(runs)) yield this.find(runs.cell, seed) as Entry;
    }
  }

  /** A cell's stored seeds, if they have no gap. That is usual, and takes no walk over them. */
  unbrokenSeeds(cell: string): [first: number, last: number] | undefined {
    const number = this.cells.find(cell);
    if (number === undefined) return undefined;
    const [first, last] = [this.lowest[number], this.highest[number]];
    return this.places.count(number) === last - first + 1 ? [first, last] : undefined;
  }

  /** In rising order. It walks the selected seeds or the stored ones, whichever are fewer. */
  storedSeeds({ cell, seeds }: CellRuns): number[] {
    const { places } = this;
    const number = this.cells.find(cell);
    if (number === undefined) return [];
    if (places.count(number) < countSeeds(seeds)) {
      return places
        .seeds(number)
        .filter((seed) => hasSeed(seeds, seed))
        .sort((a, b) => a - b);
    }
    const found: number[] = [];
    for (const [first, last] of seeds) {
      for (let seed = first; seed <= last; seed++) {
        if (places.get(number, seed) !== undefined) found.push(seed);
      }
    }
    return found;
  }

  private addSegment(name: string): number {
    this.segmentNumbers.set(name, this.segments.length);
    return this.segments.push(new Segment(join(this.folder, name), this.kind, this.cells)) - 1;
  }

  private enter(segmentNumber: number, row: number): void {
    const segment = this.segments[segmentNumber];
    const cell = segment.cellNumber(row);
    const seed = segment.seed(row);
    this.lowest[cell] = Math.min(this.lowest[cell] ?? seed, seed);
    this.highest[cell] = Math.max(this.highest[cell] ?? seed, seed);
    const rival = this.places.get(cell, seed);
    if (rival === undefined || this.beats({ segment, row }, this.entryAt(rival))) {
      this.places.set(cell, seed, segmentNumber * ROWS_A_SEGMENT + row);
    }
  }

  /** A tie goes to the older segment, so all readers agree, in whatever order they saw the lines. */
  private beats(entry: Entry, rival: Entry): boolean {
    const lead = this.kind.rank(entry) - this.kind.rank(rival);
    return lead === 0 ? entry.segment.path < rival.segment.path : lead > 0;
  }

  private entryAt(place: number): Entry {
    const segment = this.segments[Math.floor(place / ROWS_A_SEGMENT)];
    return { segment, row: place % ROWS_A_SEGMENT };
  }
}
