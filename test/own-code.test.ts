import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { appendFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  connectedBackend,
  exported,
  isFinished,
  startWorker,
  untilStatus,
} from './support/farm.ts';
import { octs, scratchFolder, startOcts, succeed, until, words } from './support/octs.ts';
import { farmServers } from './support/servers.ts';

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  return cwd;
}

const ONES = 'const ones = (x) => x.reduce((sum, bit) => sum + bit, 0);\n';
/** A program that answers each point with the value of this expression in `x`. */
const program = (expression) =>
  `require('readline').createInterface({ input: process.stdin }).on('line', (x) => console.log(${expression}));`;

async function solved(cwd, problem, flags = '') {
  const args = [
    'solve',
    '--problem',
    problem,
    ...words(`--dim 12 --solver rls --json ${flags}`.trim()),
  ];
  const {
    seconds,
    problem: label,
    optimum,
    ...result
  } = JSON.parse((await succeed(args, { cwd })).stdout);
  return result;
}

test('each way to write a problem gives the run of the built-in one', async () => {
  const cwd = folderWith({
    'ones.ts': 'export const ones = (x: number[]): number => x.filter(Boolean).length;',
    'typed.ts': "import { ones } from './ones.ts'; export default { evaluate: ones };",
    'common.cjs': `${ONES}module.exports = async (x) => ones(x);`,
    'flip.js': `${ONES}export const evaluate = ones, flip = (x, i, value) => value + 1 - 2 * x[i];`,
    'a b.cjs': program("x.split('1').length - 1"),
  });
  const specs = ['typed.ts', 'common.cjs', 'flip.js'].map((file) => `module:file=${file}`);
  const all = ['onemax', ...specs, "command:run=node 'a b.cjs'"];
  const [expected, ...others] = await Promise.all(
    all.map((spec) => solved(cwd, spec, '--budget 200')),
  );
  expect(others).toEqual(Array(4).fill(expected));
});

test.each([
  ['module:file=throws.ts', 1, /throws.ts:3: no good\nat the point [01]{4}/],
  ['module:file=broken.js', 2, /broken.js:2: /],
  ['module:file=nan.js', 1, /nan.js: it gave NaN.*\nat the point/],
  ['module:file=late.js', 1, /late.js:1: boom\nat the point/],
  ['module:file=never.js', 1, /never settles/],
  ['module:file=wrong.js', 1, /flip gives .* and evaluate gives/],
  ['command:run=node twice.cjs', 1, /more than one line/],
  ['pbo:id=1,instance=52-51', 2, /only a grid takes/],
  ['module:file=nan.js,k=1', 2, /unknown option "k"/],
  ['module:file=nan.js,on-error=worst', 1, /every point failed/],
  ['command:run=node words.cjs', 1, /printed "hello".*\nat the point/],
  ['command:run=node mute.cjs,timeout=0.5s', 1, /no line in 0.5 s/],
  ['command:run=no-such-program', 2, /did not start/],
])('%s is reported with its place', async (problem, code, message) => {
  const cwd = folderWith({
    'throws.ts':
      "type Bits = number[];\nexport default (_x: Bits) => {\n  throw new Error('no good');\n};",
    'broken.js': '\nexport default (',
    'nan.js': 'export default () => NaN;',
    'late.js':
      "export default () => new Promise(() => setTimeout(() => { throw new Error('boom'); }));",
    'never.js': 'export default () => new Promise(() => {});',
    'wrong.js': 'export const evaluate = () => 0, flip = (x, i, value) => value + 1;',
    'twice.cjs': program('(setTimeout(() => console.log(2), 5), 1)'),
    'words.cjs': program("'hello'"),
    'mute.cjs': 'setInterval(() => {}, 1000);',
  });
  const result = await octs(['solve', '--problem', problem, '--dim', '4'], { cwd });
  expect(result).toMatchObject({ code, stderr: expect.stringMatching(message) });
});

test('a run goes past points that fail, and a log pays for no point twice', async () => {
  const cwd = scratchFolder();
  const calls = join(cwd, 'calls');
  writeFileSync(
    join(cwd, 'f.js'),
    `import fs from 'node:fs'; ${ONES}
    export default (x) => { fs.appendFileSync(${JSON.stringify(calls)}, x.join('') + '\\n'); return x[0] ? NaN : ones(x); };`,
  );
  const spec = 'module:file=f.js,on-error=worst';
  const start = `--start 1${'0'.repeat(11)}`;
  await solved(cwd, spec, `${start} --budget 40 --log f.log`);
  await appendFile(join(cwd, 'f.log'), '0101');
  const longer = await solved(cwd, spec, `${start} --budget 300 --log f.log`);
  const paid = readFileSync(calls, 'utf8').trim().split('\n');
  expect(new Set(paid).size).toBe(paid.length);
  expect(longer).toMatchObject({ best: 11, evaluations: 300, failedPoints: expect.any(Number) });
  expect(longer).toEqual(await solved(cwd, spec, `${start} --budget 300`));
  const other = await octs(words('solve --problem onemax --dim 12 --log f.log'), { cwd });
  expect(other).toMatchObject({ code: 2, stderr: expect.stringContaining('another problem') });
});

test('a noisy problem is rechecked with new draws, and its runs are not replayed', async () => {
  const cwd = folderWith({ 'f.js': 'let calls = 0; export default () => ++calls;' });
  const { best, recheck } = await solved(
    cwd,
    'module:file=f.js,noisy=true',
    '--budget 10 --recheck 3',
  );
  expect({ best, recheck }).toMatchObject({
    best: 10,
    recheck: { mean: 12, error: Math.sqrt(1 / 3) },
  });
  const grid = '--solver rls --problem module:file=f.js,noisy=true --dims 4 --seeds 1-2 --budget 5';
  await succeed(words(`run --name n ${grid}`), { cwd });
  expect((await succeed(words('verify n'), { cwd })).stdout).toContain(
    '2 records cannot be replayed: noisy',
  );
});

test.each(['say(); for (;;);', 'return new Promise(() => setInterval(say, 100));'])(
  'Ctrl-C prints the best point while an evaluation does %j',
  async (hang) => {
    const cwd = folderWith({
      'f.js': `import fs from 'node:fs'; let n = 0; const say = () => fs.writeSync(2, 'stuck');
        export default () => { if (++n < 4) return n; ${hang} };`,
    });
    const { child, output, exited } = startOcts(words('solve --problem module:file=f.js --dim 8'), {
      cwd,
    });
    await until(() => output.stderr.includes('stuck'));
    child.kill('SIGINT');
    expect(await exited).toMatchObject({ code: 130, stdout: expect.stringMatching(/best +3\n/) });
  },
);

test('editing an import, a named file or a listed one makes new runs', async () => {
  const files = {
    'f.js': "import k from './k.json'; export default (x) => k * x[0];",
    'k.json': '1',
    'p.cjs': program("require('fs').readFileSync('data.txt', 'utf8')"),
    'data.txt': '1',
    'grid.yaml':
      'solvers: [rs]\ndims: 3\nseeds: 1\nbudget: 3\nproblems: ["module:file=f.js", "command:run=node p.cjs,files=data.txt"]',
  };
  const cwd = folderWith(files);
  const rerun = async () => (await succeed(words('run grid.yaml --replace'), { cwd })).stderr;
  expect(await rerun()).toContain('2 to run');
  expect(await rerun()).toContain('0 to run');
  for (const name of ['k.json', 'p.cjs', 'data.txt']) {
    writeFileSync(join(cwd, name), `${files[name]}0`);
    expect(await rerun()).toContain('1 to run');
  }
});

test('workers take code and tags only by leave, and status says what is awaited', async (context) => {
  const servers = await farmServers(context);
  const cwd = scratchFolder();
  await succeed(['init'], { cwd });
  writeFileSync(
    join(cwd, 'grid.yaml'),
    `{ name: mixed, seeds: 1-2, budget: 50, dims: 40, solvers: [rls], blocks: [{ problems: [onemax] },
      { problems: ["module:file=problem.js"], solvers: ["module:file=solver.js"] }, { problems: [labs], needs: [gpu] }] }`,
  );
  await succeed(words('submit grid.yaml'), { cwd, env: servers.env });
  await startWorker(servers.env);
  const farm = await connectedBackend(servers);
  await untilStatus(farm, 'mixed', ({ done }) => done === 2);
  expect((await succeed(words('status mixed'), servers)).stdout).toMatch(
    /2 runs wait for a worker started with --allow-code.\n.*2 runs wait for a worker started with --tag gpu/,
  );
  await startWorker(servers.env, '--allow-code', '--tag', 'gpu');
  await untilStatus(farm, 'mixed', isFinished);
  await succeed(words('run grid.yaml'), { cwd });
  expect(await exported('mixed', servers)).toEqual(await exported('mixed', { cwd }));

  await succeed(words('export mixed --out m.jsonl'), { cwd });
  await succeed(words('import m.jsonl --name theirs'), { cwd, env: { OCTS_HOME: 'other' } });
  const { stdout } = await succeed(words('verify theirs'), { cwd, env: { OCTS_HOME: 'other' } });
  expect(stdout).toContain('2 records cannot be replayed: in need of --allow-code');
});

test('each way for a run to fail takes that run alone, on a worker that goes on', async (context) => {
  const { env } = await farmServers(context);
  const ways = {
    fine: 'return 1',
    throws: 'throw new Error("thrown")',
    nan: 'return NaN',
    hangs: 'for (;;);',
    swells: 'for (const held = []; ; ) held.push(Buffer.alloc(1 << 24, 1))',
    dies: 'process.kill(process.pid, "SIGKILL")',
  };
  const cwd = folderWith(
    Object.fromEntries(
      Object.entries(ways).map(([name, code]) => [
        `${name}.js`,
        `export default () => { ${code} }`,
      ]),
    ),
  );
  const worker = await startWorker(env, '--allow-code');
  const grid = '--solver rs --problem module:file=*.js --dims 4 --seeds 1 --budget 3';
  const { code, stderr } = await octs(
    words(`run --name ways ${grid} --run-timeout 3s --run-memory 50MB`),
    { cwd, env },
  );
  expect(code).toBe(1);
  const reasons = stderr.matchAll(/failed \((\w+)\), reason .*? of \w+ on module:file=(\w+).js/gs);
  const causes = [...reasons].map(([, cause, file]) => [file, cause]);
  expect(Object.fromEntries(causes)).toEqual({
    throws: 'error',
    nan: 'error',
    hangs: 'timeout',
    swells: 'memory',
    dies: 'crash',
  });
  expect(await worker.stop()).toBe(6);
});

test('a module finds its files however it names them, and an open timer holds nothing up', async () => {
  const cwd = folderWith({
    'w.txt': '100',
    'f.js': `import { readFileSync } from 'node:fs'; import tens from './sub/tens.ts'; import ones from './sub/ones.cjs';
      setInterval(() => {}, 1000);
      export default () => Number(readFileSync('w.txt', 'utf8')) + tens + ones;`,
  });
  mkdirSync(join(cwd, 'sub'));
  writeFileSync(join(cwd, 'sub/d.txt'), '2');
  writeFileSync(
    join(cwd, 'sub/tens.ts'),
    "import fs from 'node:fs'; export default 10 * +fs.readFileSync(new URL('d.txt', import.meta.url));",
  );
  writeFileSync(
    join(cwd, 'sub/ones.cjs'),
    "module.exports = +require('fs').readFileSync(require('path').join(__dirname, 'd.txt'));",
  );
  const grid = words(
    'run --name m --replace --solver rs --problem module:file=f.js,files=sub --dims 2 --seeds 1',
  );
  expect((await succeed(grid, { cwd })).stdout).toContain('122');
  writeFileSync(join(cwd, 'w.txt'), '300');
  expect((await succeed(grid, { cwd })).stdout).toContain('322');
  rmSync(join(cwd, 'w.txt'));
  await succeed(words('verify m'), { cwd });
});

test('files=. leaves out the store, so a rerun finds its runs', async () => {
  const cwd = folderWith({ 'p.cjs': program('1') });
  const grid = [
    ...words('run --name d --solver rs --dims 2 --seeds 1 --budget 2 --problem'),
    'command:run=node p.cjs,files=.',
  ];
  await succeed(grid, { cwd });
  expect((await succeed(grid, { cwd })).stderr).toContain('0 to run');
});
