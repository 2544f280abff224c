import { rm } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { counted, groupBy } from '@octs/core';
import { type CellRuns, hasSeed } from '@octs/experiment';
import { inPages, type Warn } from '../store.ts';
import { indexPathOf } from './index-file.ts';
import { formatLine } from './line.ts';
import { type Entry, LogIndex, type LogKind } from './log-index.ts';
import { pruneSegment } from './prune-segment.ts';
import { SegmentWriter } from './segment-writer.ts';

/** Append-only JSON Lines about runs, in a folder that any number of processes share. */
export class RunLog<Line extends object> {
  private index: LogIndex | undefined;
  private readonly writer: SegmentWriter;
  private wrote = false;
  private trustsIndexes = true;
  private readonly reported = new Set<string>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly folder: string,
    private readonly kind: LogKind,
    private readonly warn: Warn,
  ) {
    this.writer = new SegmentWriter(folder);
  }

  /** The index, with all that any process has appended so far. */
  current(): Promise<LogIndex> {
    return this.inTurn(() => this.catchUp());
  }

  /** Appends the lines that `choose` gives for the current index. */
  append(choose: (index: LogIndex) => Iterable<Line>): Promise<void> {
    return this.inTurn(async () => {
      const lines = choose(await this.catchUp());
      for (const page of inPages(serialised(lines), (line) => line.length)) {
        await this.writer.append(page);
        this.wrote = true;
        if (this.writer.full) await this.endSegment();
      }
    });
  }

  /** Rewrites each segment that has a line about these runs, without those lines. */
  delete(selection: readonly CellRuns[]): Promise<void> {
    const seeds = new Map(selection.map((runs) => [runs.cell, runs.seeds]));
    const isDeleted = (cell: string, seed: number): boolean => hasSeed(seeds.get(cell) ?? [], seed);
    return this.inTurn(async () => {
      for (const segment of (await this.catchUp()).segments) {
        let row = 0;
        while (row < segment.rows && !isDeleted(segment.cell(row), segment.seed(row))) row++;
        const hasDamaged = segment.damaged.some(({ run }) => run && isDeleted(run.cell, run.seed));
        if (row === segment.rows && !hasDamaged) continue;
        await pruneSegment(segment.path, isDeleted);
        this.wrote = true;
      }
    });
  }

  /** The whole lines of these entries, in pages. A run that is deleted meanwhile may be left out. */
  async *read(entries: Iterable<Entry>): AsyncGenerator<Line[]> {
    let newer: LogIndex | undefined;
    const findAgain = ({ segment, row }: Entry): Entry | never[] =>
      newer?.find(segment.cell(row), segment.seed(row)) ?? [];
    for (const page of inPages(entries, ({ segment, row }) => segment.length(row))) {
      for (;;) {
        const lines = await this.readPage(newer ? page.flatMap(findAgain) : page);
        if (lines?.length) yield lines;
        if (lines) break;
        newer = await this.current();
      }
      // A page is read without waiting, so a server would hear no request until the last.
      await setImmediate();
    }
  }

  close(): Promise<void> {
    return this.inTurn(() => this.endSegment());
  }

  /**
   * Undefined if the entries are out of date. One segment at a time, for a page may span more of
   * them than a process may keep open.
   */
  private async readPage(entries: readonly Entry[]): Promise<Line[] | undefined> {
    const lines = new Array<Line>(entries.length);
    for (const places of groupBy([...entries.keys()], (at) => entries[at].segment)) {
      const { segment } = entries[places[0]];
      const found = segment.read(places.map((at) => entries[at].row));
      if (found === 'damaged') await this.distrustIndexOf(segment.path);
      if (typeof found === 'string') return undefined;
      for (const [position, at] of places.entries()) lines[at] = found[position] as Line;
    }
    return lines;
  }

  /** A line was damaged after it was indexed. From now on, every reader shall parse it. */
  private distrustIndexOf(segment: string): Promise<void> {
    return this.inTurn(async () => {
      this.index = undefined;
      this.trustsIndexes = false;
      await rm(indexPathOf(segment)).catch(() => {});
    });
  }

  /** An index that failed half way is dropped, so a file that was mended is read afresh. */
  private async catchUp(): Promise<LogIndex> {
    let { index } = this;
    this.index = undefined;
    while (!index || !(await index.catchUp())) {
      index = new LogIndex(this.folder, this.kind, this.trustsIndexes);
    }
    this.index = index;
    this.reportDamage(index);
    return index;
  }

  /** Once for each segment, and only while a damaged line's run has no sound one. */
  private reportDamage(index: LogIndex): void {
    for (const { path, damaged } of index.segments) {
      if (damaged.length === 0 || this.reported.has(path)) continue;
      const lost = damaged.filter(({ run }) => !run || !index.find(run.cell, run.seed));
      if (lost.length === 0) continue;
      this.reported.add(path);
      const others =
        lost.length > 1 ? `, like ${counted(lost.length - 1, 'other line')} there` : '';
      this.warn(
        `${path}, line ${lost[0].number}, is damaged and left out${others}. Run the experiment again to compute what it held, or restore the file.`,
      );
    }
  }

  /** Only a writer saves indexes. They are caches, so failing to save one fails no write. */
  private async endSegment(): Promise<void> {
    await this.writer.end();
    if (!this.wrote) return;
    this.wrote = false;
    try {
      for (const segment of (await this.catchUp()).segments) await segment.saveIndex();
    } catch {}
  }

  private inTurn<T>(action: () => Promise<T>): Promise<T> {
    const result = this.queue.then(action);
    this.queue = result.catch(() => {});
    return result;
  }
}

function* serialised(lines: Iterable<object>): Generator<string> {
  for (const line of lines) yield formatLine(line);
}
