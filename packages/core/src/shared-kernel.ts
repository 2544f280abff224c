export interface KernelExports {
  readonly memory: WebAssembly.Memory;
}

/**
 * A WebAssembly kernel that is compiled at its first use and then serves the whole thread. Its
 * memory holds the state of one user, the `holder`; any other writes its own state again before it
 * goes on. So an evaluator or a solver costs no instance, and there is nothing to free.
 */
export class SharedKernel<Exports extends KernelExports> {
  holder: object | undefined = undefined;
  private instance: Exports | undefined = undefined;

  constructor(private readonly binary: Uint8Array<ArrayBuffer>) {}

  get exports(): Exports {
    this.instance ??= new WebAssembly.Instance(new WebAssembly.Module(this.binary))
      .exports as unknown as Exports;
    return this.instance;
  }
}
