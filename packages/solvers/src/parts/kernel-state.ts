import { type Batch, type Bits, savable } from '@octs/core';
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
  /** The memory, while it is this state's alone. */
  own: KernelMemory | undefined;
}

let shared: KernelMemory | undefined;
let holder: KernelState<object> | undefined;
/** What the last long run left. Until it is collected, the next can use it, and touches no new pages. */
let spare: WeakRef<KernelMemory> | undefined;

/**
 * The used part of a kernel's memory, as something that can be moved and saved.
 *
 * A new memory costs as much as thousands of evaluations, so a state starts in one that serves the
 * whole thread. It moves out when it outgrows that, or when another search needs it: to a plain
 * buffer while it is small, and else to a memory of its own. Addresses stay the same.
 */
export class KernelState<Calls extends object> {
  /** A checkpoint holds the `image`, and not the `place`. See `settle`. */
  declare private readonly image: Int32Array<ArrayBuffer>;
  declare private place: Place<Calls> | undefined;

  constructor(
    /** A savable class. */
    private readonly Owner: { readonly binary: Binary },
    private readonly mostBytes: number,
  ) {
    this.settle(new ArrayBuffer(8));
  }

  /** Do not keep these three, for the state may move. */
  get words(): Int32Array {
    return this.here.words;
  }

  get floats(): Float64Array {
    return this.here.floats;
  }

  get calls(): Calls {
    return this.here.calls ?? this.enter(this.usedBytes);
  }

  /** Makes a call that returns 0 if it finds no room, and then repeats it in a larger memory. */
  withRoom(call: (calls: Calls) => number): number {
    for (;;) {
      const result = call(this.calls);
      if (result !== 0) return result;
      this.enter(this.usedBytes + (this.words[WANTED] >>> 0));
    }
  }

  readPoint(at: number, point: Bits): void {
    const { words } = this.here;
    for (let word = 0; word < point.length; word++) point[word] = words[at + word];
  }

  /** Of the points that lie in a row from `at` on, the batch gets those from `from` to before `to`. */
  showPoints(at: number, stride: number, from: number, to: number, batch: Batch): void {
    batch.words = this.words;
    batch.at = at + Math.imul(from, stride);
    batch.stride = stride;
    batch.count = to - from;
  }

  /** Lets another state overwrite this one. */
  release(): void {
    const { here } = this;
    if (holder === this) holder = undefined;
    if (here.own) spare = new WeakRef(here.own);
    here.own = undefined;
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
    const wished = isLast ? this.mostBytes : 2 * bytes;
    const left = spare?.deref();
    if (!left || left.buffer.byteLength < wished) return new KernelMemory(bytes, wished);
    spare = undefined;
    return left;
  }

  private moveTo(memory: KernelMemory): Calls {
    const calls = memory.callsOf(this.Owner.binary) as Calls;
    new Int32Array(memory.buffer).set(this.usedWords);
    this.settle(memory.buffer, calls, memory === shared ? undefined : memory);
    return calls;
  }

  /** A new or restored state gets a `place` that is not enumerable, and an `image` that is. */
  private settle(buffer: ArrayBuffer, calls?: Calls, own?: KernelMemory): Place<Calls> {
    const place = { words: new Int32Array(buffer), floats: new Float64Array(buffer), calls, own };
    if (this.place) {
      this.place = place;
    } else {
      Reflect.deleteProperty(this, 'image');
      Object.defineProperty(this, 'place', { value: place, writable: true });
      Object.defineProperty(this, 'image', { get: this.currentImage, enumerable: true });
    }
    if (holder === this) holder = undefined;
    return place;
  }

  /** A checkpoint takes a view's whole buffer. So of one that is mostly empty, it gets a copy. */
  private currentImage(): Int32Array {
    const { words, usedWords } = this;
    return 2 * usedWords.length < words.length ? usedWords.slice() : words;
  }
}

savable(KernelState);
