import type { Binary } from './kernel-memory.ts';
import { KernelState } from './kernel-state.ts';

/** The base for a part of a solver whose state lives, and grows, in a kernel's memory. */
export abstract class InKernel<Calls extends object> {
  /** Each subclass names its kernel. */
  static readonly binary: Binary;
  protected readonly state: KernelState<Calls>;

  /** `mostBytes` is an estimate of the state's size at the end of the run. */
  constructor(mostBytes: number) {
    this.state = new KernelState(new.target, mostBytes);
  }

  /** A checkpoint is valid while its classes keep their text. This makes the kernel a part of it. */
  static toString(): string {
    // biome-ignore lint/complexity/noThisInStatic: it is the subclass
    return `${Function.prototype.toString.call(this)}${this.binary}`;
  }

  /** Gives up the state, so that the next search need not move it away. */
  release(): void {
    this.state.release();
  }
}
