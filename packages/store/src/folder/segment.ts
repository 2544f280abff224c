import { closeSync, fstatSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { RunKey } from '@octs/experiment';
import { checkFormat } from '../checks.ts';
import { isAbsence, unlessAbsent, wholeLines } from './disk.ts';
import { readIndex, writeIndex } from './index-file.ts';
import { guessRun, parseLine } from './line.ts';

/** What the lines of a log hold. */
export interface LineKind {
  /** For messages, such as `a record`. */
  readonly name: string;
  /** The numbers of a line that stay in memory. */
  readonly fields: readonly string[];
}

type Line = Readonly<Record<string, unknown>> & RunKey;

/** A line that is left out. */
export interface DamagedLine {
  /** From 1. */
  readonly number: number;
  readonly run?: RunKey;
}

const [CELL, SEED, START, LENGTH, FIELDS] = [0, 1, 2, 3, 4];
/** A smaller segment is read about as fast as its index. */
const INDEXED_FROM_BYTES = 1 << 18;

/** One file of a log, with a row of numbers in memory for each sound line read so far. */
export class Segment {
  rows = 0;
  readonly damaged: DamagedLine[] = [];
  private inode: number | undefined;
  private stamp = '';
  private indexedStamp = '';
  private bytes = 0;
  private table: Float64Array = new Float64Array(0);
  private readonly width: number;

  constructor(
    readonly path: string,
    private readonly kind: LineKind,
    private readonly cells: CellNumbers,
  ) {
    this.width = FIELDS + kind.fields.length;
  }

  cell(row: number): string {
    return this.cells.ids[this.cellNumber(row)];
  }

  cellNumber(row: number): number {
    return this.table[row * this.width + CELL];
  }

  seed(row: number): number {
    return this.table[row * this.width + SEED];
  }

  length(row: number): number {
    return this.table[row * this.width + LENGTH];
  }

  /** By its position in the kind's `fields`. */
  field(row: number, position: number): number {
    return this.table[row * this.width + FIELDS + position];
  }

  /** Reads the lines that were appended. False if the file is gone, replaced or cut short. */
  async catchUp(trustsIndex: boolean): Promise<boolean> {
    const seen = statSync(this.path, { throwIfNoEntry: false });
    if (seen && this.isSameFile(seen) && stampOf(seen) === this.stamp) return true;
    const file = await unlessAbsent(open(this.path));
    if (!file) return false;
    try {
      const stats = await file.stat();
      this.inode ??= stats.ino;
      if (!this.isSameFile(stats)) return false;
      const stamp = stampOf(stats);
      if (trustsIndex && this.bytes === 0 && stats.size >= INDEXED_FROM_BYTES)
        await this.loadIndex(stamp);
      for await (const lines of wholeLines(file, this.bytes, stats.size)) {
        for (const line of lines) this.add(line);
      }
      this.stamp = stamp;
      return true;
    } finally {
      await file.close();
    }
  }

  /** A segment with a damaged line gets none, so that every reader meets that line. */
  async saveIndex(): Promise<void> {
    const { stamp, bytes } = this;
    if (bytes < INDEXED_FROM_BYTES || stamp === this.indexedStamp || this.damaged.length > 0)
      return;
    this.table = this.table.slice(0, this.rows * this.width);
    const own = new CellNumbers();
    const table = this.renumbered(this.table.slice(), (cell) => own.add(this.cells.ids[cell]));
    await writeIndex(this.path, { stamp, bytes, cells: own.ids, table });
    this.indexedStamp = stamp;
  }

  /** Whole lines, or why the rows in memory no longer describe the file. */
  read(rows: readonly number[]): unknown[] | 'replaced' | 'damaged' {
    let descriptor: number;
    try {
      descriptor = openSync(this.path, 'r');
    } catch (error) {
      if (isAbsence(error)) return 'replaced';
      throw error;
    }
    try {
      if (!this.isSameFile(fstatSync(descriptor))) return 'replaced';
      const lines = this.stretches(rows).flatMap((some) => this.readRows(descriptor, some));
      return lines.includes(undefined) ? 'damaged' : lines;
    } finally {
      closeSync(descriptor);
    }
  }

  /** Rows that follow each other in the file take one read. */
  private stretches(rows: readonly number[]): number[][] {
    const all: number[][] = [];
    rows.forEach((row, at) => {
      const before = rows[at - 1];
      if (at > 0 && this.start(row) === this.start(before) + this.length(before))
        all[all.length - 1].push(row);
      else all.push([row]);
    });
    return all;
  }

  private readRows(descriptor: number, rows: readonly number[]): Array<Line | undefined> {
    const [position, last] = [this.start(rows[0]), rows[rows.length - 1]];
    const room = Buffer.allocUnsafe(this.start(last) + this.length(last) - position);
    const bytes = room.subarray(0, readSync(descriptor, room, { position }));
    return rows.map((row) => {
      const from = this.start(row) - position;
      const line = this.parse(bytes.subarray(from, from + this.length(row)));
      return line?.cell === this.cell(row) && line.seed === this.seed(row) ? line : undefined;
    });
  }

  private start(row: number): number {
    return this.table[row * this.width + START];
  }

  private isSameFile({ ino, size }: Stats): boolean {
    return ino === this.inode && size >= this.bytes;
  }

  private async loadIndex(stamp: string): Promise<void> {
    const index = await readIndex(this.path, stamp);
    if (!index) return;
    const numbers = index.cells.map((id) => this.cells.add(id));
    this.table = this.renumbered(index.table, (cell) => numbers[cell]);
    this.bytes = index.bytes;
    this.rows = index.table.length / this.width;
    this.indexedStamp = stamp;
  }

  /** An index file numbers its cells by a list of its own. */
  private renumbered(table: Float64Array, numberOf: (cell: number) => number): Float64Array {
    for (let at = CELL; at < table.length; at += this.width) table[at] = numberOf(table[at]);
    return table;
  }

  private add(bytes: Buffer): void {
    const line = this.parse(bytes);
    if (line) this.addRow(line, bytes.length);
    else this.damaged.push({ number: this.rows + this.damaged.length + 1, run: guessRun(bytes) });
    this.bytes += bytes.length;
  }

  private addRow(line: Line, length: number): void {
    const at = this.rows * this.width;
    if (at === this.table.length) {
      const grown = new Float64Array(2 * at + this.width);
      grown.set(this.table);
      this.table = grown;
    }
    const cell = this.cells.add(line.cell);
    const fields = this.kind.fields.map((name) => line[name] as number);
    this.table.set([cell, line.seed, this.bytes, length, ...fields], at);
    this.rows++;
  }

  private parse(bytes: Buffer): Line | undefined {
    const line = parseLine(bytes);
    if (typeof line?.format !== 'number') return undefined;
    checkFormat(this.path, this.kind.name, line.format);
    const numbers = this.kind.fields.every((name) => typeof line[name] === 'number');
    const isRun = typeof line.cell === 'string' && typeof line.seed === 'number';
    return numbers && isRun ? (line as Line) : undefined;
  }
}

function stampOf({ size, mtimeMs }: Stats): string {
  return `${size} ${mtimeMs}`;
}

/** Numbers cell ids from 0 as they come, so that tables of numbers can name cells. */
export class CellNumbers {
  readonly ids: string[] = [];
  private readonly numbers = new Map<string, number>();

  find(id: string): number | undefined {
    return this.numbers.get(id);
  }

  add(id: string): number {
    const known = this.numbers.get(id);
    if (known !== undefined) return known;
    this.numbers.set(id, this.ids.length);
    return this.ids.push(id) - 1;
  }
}
