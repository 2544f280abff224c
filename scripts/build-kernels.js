import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FLAGS = ['-O3', '--runtime', 'stub', '--noAssert', '--enable', 'simd', '--use', 'abort='];
/** Each package with kernels, and its own flags. A solver gives its kernel a `KernelMemory`. */
const PACKAGES = { problems: [], solvers: ['--importMemory'] };

/** Compiles each AssemblyScript kernel into a module that exports its WebAssembly bytes. */
export async function buildKernels(root) {
  for (const [name, flags] of Object.entries(PACKAGES)) {
    await buildPackage(join(root, 'packages', name), [...FLAGS, ...flags]);
  }
}

/** Each file directly in `kernels` is a kernel. Subfolders hold the parts that kernels import. */
async function buildPackage(folder, flags) {
  const sources = join(folder, 'kernels');
  const outputs = join(folder, 'build');
  const inputs = readdirSync(sources, { recursive: true }).map((file) => join(sources, file));
  const lastEdit = Math.max(...[...inputs, new URL(import.meta.url)].map(modified));
  mkdirSync(outputs, { recursive: true });
  for (const file of readdirSync(sources).filter((name) => /(?<!\.d)\.ts$/.test(name))) {
    const output = join(outputs, file.replace(/\.ts$/, '.js'));
    if (modified(output) > lastEdit) continue;
    // As one string, because every command would otherwise parse a number for each byte.
    const text = Buffer.from(await compile(sources, file, flags)).toString('base64');
    writeFileSync(output, `export default /* @__PURE__ */ Buffer.from('${text}', 'base64');\n`);
  }
}

function modified(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

async function compile(folder, file, flags) {
  const { default: asc } = await import('assemblyscript/asc');
  let bytes;
  const { error, stderr } = await asc.main(
    [file, '--baseDir', folder, '-o', 'out.wasm', ...flags],
    {
      writeFile(_name, contents) {
        bytes = contents;
      },
    },
  );
  if (error) throw new Error(`The kernel ${file} does not compile:\n${stderr.toString()}`);
  return bytes;
}
