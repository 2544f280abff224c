import { RunError } from '@octs/core';

export type Binary = Uint8Array<ArrayBuffer>;

const PAGE_BYTES = 2 ** 16;
/** One page short of 4 GiB, so that the size fits an address. */
const MOST_BYTES = 2 ** 32 - PAGE_BYTES;

const modules = new Map<Binary, WebAssembly.Module>();

/**
 * A WebAssembly memory of one size, in which any kernel can run. It never grows: that would detach
 * its buffer, after which V8 checks every typed array of the thread at each use.
 */
export class KernelMemory {
  readonly buffer: ArrayBuffer;
  private readonly memory: WebAssembly.Memory;
  private readonly instances = new Map<Binary, object>();

  /** It has room for `needed` bytes, and if it can, for `wished`. */
  constructor(needed: number, wished: number = needed) {
    if (needed > MOST_BYTES) {
      throw new RunError(
        'the solver needs more than 4 GiB. Lower the budget, or choose a solver that keeps no history, such as rls.',
      );
    }
    const initial = Math.ceil(Math.min(Math.max(needed, wished), MOST_BYTES) / PAGE_BYTES);
    this.memory = new WebAssembly.Memory({ initial });
    this.buffer = this.memory.buffer;
  }

  /** The kernel's functions, on this memory. It is compiled at its first use in the thread. */
  callsOf(binary: Binary): object {
    const known = this.instances.get(binary);
    if (known) return known;
    const module = modules.get(binary) ?? new WebAssembly.Module(binary);
    modules.set(binary, module);
    // A copy, because V8 looks up the properties of an exports object slowly.
    const calls = { ...new WebAssembly.Instance(module, { env: { memory: this.memory } }).exports };
    this.instances.set(binary, calls);
    return calls;
  }
}
