import type { Bits } from '@octs/core';
import { type Binary, KernelMemory } from './kernel-memory.ts';

/** The thread's memory holds any run of the paper. */
const SHARED_BYTES = 16 * 2 ** 20;
/** Up to this size, copying a state at each turn costs less than a memory of its own. */
const SMALL_BYTES = 2 ** 17;
/** The first two words of a state; see `kernels/parts/state.ts`. */
const USED = 0;
const WANTED = 1;

/** Where a state is. Without `calls`, that is a plain buffer, and it waits for its turn. */
interface Place<Calls> {
  readonly words: Int32Array<ArrayBuffer>;
  readonly floats: Float64Array<ArrayBuffer>;
  readonly calls: Calls | undefined;
}

let shared: KernelMemory | undefined;
let holder: KernelState<object> | undefined;

/**
 * The base for a part of a solver whose state grows inside a kernel's memory.
 *
 * A new memory costs as much as thousands of evaluations, so a state starts in one that serves the
 * whole thread. It moves out when it outgrows that, or when another search needs it: to a plain
 * buffer while it is small, and else to a memory of its own. Addresses stay the same.
 */
export abstract class KernelState<Calls extends object> {
  /** Each subclass names its kernel. */
  static readonly binary: Binary;
  /** A checkpoint holds the `image`, and not the `place`. See `settle`. */
  declare private image: Int32Array<ArrayBuffer>;
  declare private place: Place<Calls> | undefined;

  /** `mostBytes` is an estimate of its size at the end of the run. */
  constructor(private readonly mostBytes: number) {
    this.settle(new ArrayBuffer(8));
  }

  /** A checkpoint is valid while its classes have the same text. This makes the kernel a part of it. */
  static toString(): string {
    // biome-ignore lint/complexity/noThisInStatic: it is the subclass
    return `${Function.prototype.toString.call(this)}${this.binary}`;
  }

  /** Gives up the state, so that the next search need not move it. */
  release(): void {
    if (holder === this) holder = undefined;
  }

  /** The views and the kernel's functions. Do not keep them: the state may move. */
  protected get words(): Int32Array {
    return this.here.words;
  }

  protected get floats(): Float64Array {
    return this.here.floats;
  }

  protected get calls(): Calls {
    return this.here.calls ?? this.enter(this.usedBytes);
  }

  /** Makes a call that returns 0 if it finds no room, and then repeats it in a larger memory. */
  protected withRoom(call: (calls: Calls) => number): number {
    for (;;) {
      const result = call(this.calls);
      if (result !== 0) return result;
      this.enter(this.usedBytes + (this.words[WANTED] >>> 0));
    }
  }

  protected readPoint(at: number, point: Bits): void {
    const { words } = this;
    for (let word = 0; word < point.length; word++) point[word] = words[at + word];
  }

  private get here(): Place<Calls> {
    return this.place ?? this.settle(this.image.buffer);
  }

  private get usedBytes(): number {
    return this.words[USED] >>> 0;
  }

  private get usedWords(): Int32Array<ArrayBuffer> {
    return this.here.words.subarray(0, 2 * Math.ceil(this.usedBytes / 8));
  }

  private enter(bytes: number): Calls {
    if (bytes > SMALL_BYTES) return this.moveTo(this.ownMemory(bytes));
    holder?.leave();
    shared ??= new KernelMemory(SHARED_BYTES);
    const calls = this.moveTo(shared);
    holder = this;
    return calls;
  }

  private leave(): void {
    if (this.usedBytes > SMALL_BYTES) this.moveTo(this.ownMemory(this.usedBytes));
    else this.settle(this.usedWords.slice().buffer);
  }

  /** A move needs both memories at once, so the last one comes well before the end of the run. */
  private ownMemory(bytes: number): KernelMemory {
    const isLast = bytes < this.mostBytes && this.mostBytes <= 8 * bytes;
    return new KernelMemory(bytes, isLast ? this.mostBytes : 2 * bytes);
  }

  private moveTo(memory: KernelMemory): Calls {
    const calls = memory.callsOf((this.constructor as typeof KernelState).binary) as Calls;
    new Int32Array(memory.buffer).set(this.usedWords);
    this.settle(memory.buffer, calls);
    return calls;
  }

  private settle(buffer: ArrayBuffer, calls?: Calls): Place<Calls> {
    const place = { words: new Int32Array(buffer), floats: new Float64Array(buffer), calls };
    if (this.place) this.place = place;
    else Object.defineProperties(this, { place: { value: place, writable: true }, image: IMAGE });
    this.release();
    return place;
  }
}

/** A checkpoint takes a view's whole buffer. So from one that is mostly empty, it gets a copy. */
const IMAGE = {
  enumerable: true,
  get(this: { words: Int32Array; usedWords: Int32Array }): Int32Array {
    const { words, usedWords } = this;
    return 2 * usedWords.length < words.length ? usedWords.slice() : words;
  },
};
