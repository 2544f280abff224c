import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { product } from '@octs/experiment';
import type { Piscina } from 'piscina';
import { type Encoding, encode } from './encode.ts';

/** A thread takes about as long to start as this much SVG takes to encode. */
const SVG_LENGTH_FOR_THREADS = 1_000_000;
/** The caller lays out pages about as fast as this many threads encode them. */
const MOST_THREADS = 2;

/** Encodes the drawings of one report: the first few here, and any more in threads. */
export class Encoder {
  private pool?: Promise<Piscina<Encoding, string | Uint8Array>>;
  private readonly threads = Math.min(MOST_THREADS, availableParallelism() - 1);

  /** `lengthLeft` is how much SVG is still encoded here. */
  constructor(private lengthLeft = SVG_LENGTH_FOR_THREADS) {}

  async encode(encoding: Encoding): Promise<string | Uint8Array> {
    if (encoding.format === 'svg') return encode(encoding);
    this.lengthLeft -= encoding.drawing.svg.length;
    if (this.lengthLeft >= 0 || this.threads === 0) return encode(encoding);
    this.pool ??= import('piscina').then(
      ({ Piscina }) =>
        new Piscina({
          filename: join(product.root, 'dist', 'encode-thread.js'),
          name: 'encode',
          // Some of a caller's flags, such as --input-type, would keep a thread from starting.
          execArgv: [],
          minThreads: this.threads,
          maxThreads: this.threads,
          // A thread can write a PDF while it waits for the pixels of a PNG.
          concurrentTasksPerWorker: 4,
          atomics: 'disabled',
          recordTiming: false,
        }),
    );
    return (await this.pool).run(encoding);
  }

  /** Call it once no encoding is under way. */
  async close(): Promise<void> {
    await (await this.pool)?.destroy();
  }
}
