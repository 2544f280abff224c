/** What `#kernels/NAME` exports: the WebAssembly that the build compiles from `NAME.ts` here. */
declare const binary: Uint8Array<ArrayBuffer>;
export default binary;
