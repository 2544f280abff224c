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
    const module = modules.get(binary) ?? new WebAssembly.Module(importingMemory(binary));
    modules.set(binary, module);
    // A copy, because V8 looks up the properties of an exports object slowly.
    const calls = { ...new WebAssembly.Instance(module, { k: { m: this.memory } }).exports };
    this.instances.set(binary, calls);
    return calls;
  }
}

const FIRST_SECTION = 8;
const TYPE_SECTION = 1;
const MEMORY_SECTION = 5;
/** An import section with one entry: `k.m`, a memory of at least one page. */
const IMPORT_SECTION = [2, 8, 1, 1, 0x6b, 1, 0x6d, 2, 0, 1];

/** The same module, but it imports its memory. It must import nothing else. */
function importingMemory(binary: Binary): Binary {
  const bytes = [...binary.subarray(0, FIRST_SECTION)];
  for (let at = FIRST_SECTION, end = at; at < binary.length; at = end) {
    // A section is its id, its length in groups of seven bits, and its content.
    let length = 0;
    do length += (binary[++end] & 0x7f) << (7 * (end - at - 1));
    while (binary[end] & 0x80);
    end += 1 + length;
    if (binary[at] !== MEMORY_SECTION) bytes.push(...binary.subarray(at, end));
    if (binary[at] === TYPE_SECTION) bytes.push(...IMPORT_SECTION);
  }
  return Uint8Array.from(bytes);
}
