import { setImmediate } from 'node:timers/promises';
import type { Bits, Problem, RunResult, RunSetup, Sense } from '@octs/core';
import {
  atOption,
  atPlace,
  exactNumber,
  findByName,
  formatBits,
  InputError,
  listBits,
  OracleRun,
  parseSpec,
  RunError,
  readBits,
  readValue,
  resolveOptions,
  StepwiseRun,
  structureFor,
  unknownName,
} from '@octs/core';
import {
  checkedCost,
  checkRange,
  contentHash,
  DEFAULT_SOLVER,
  defaultBudget,
  LIMITS,
  onUserFunction,
  readBudget,
  workingBudget,
} from '@octs/experiment';
import { EvaluationLog, recheck } from '@octs/runner';
import { solvers } from '@octs/solvers';
import { describeBestSoFar, keepBestSoFar } from '../best-so-far.ts';
import { checkKeys, DRAWS, flag, readOptions, SECONDS, text, word } from '../read-options.ts';
import type {
  AskTell,
  BigIntObjective,
  Objective,
  OptimizeOptions,
  Point,
  Result,
  SearchOptions,
} from './types.ts';

const SLICE_SECONDS = 0.1;

async function optimize(
  sense: Sense,
  f: BigIntObjective,
  options: OptimizeOptions,
): Promise<Result> {
  if (typeof f !== 'function') throw new InputError('give a function first, and then the options.');
  const setup = setupOf(options, ['signal', 'onProgress', 'log', 'logId', 'recheck']);
  const { dim, noisy, signal, log: path, logId, recheck: count } = options;
  const extras = readOptions(
    { log: path, logId, recheck: count },
    { log: text, logId: word, recheck: DRAWS },
  );
  signal?.throwIfAborted();
  const problem = { dim, sense, noisy };

  function evaluate(point: Bits): number | Promise<number> {
    const value = f(listBits(point, dim));
    const checked = (settled: unknown): number => {
      if (signal?.aborted) void run.close();
      return checkValue(settled, point, problem, run);
    };
    return typeof value === 'number' ? checked(value) : Promise.resolve(value).then(checked);
  }

  const identity = extras.logId ?? contentHash(`${dim} ${f}`).slice(0, 24);
  const log =
    path === undefined
      ? undefined
      : atOption('log', () => new EvaluationLog(path, identity, problem, { evaluate }));
  const run = new OracleRun(problem, log ?? { evaluate }, setup);
  const soFar = (): Result => ({ ...resultOf(run.result()), ...(log && { reused: log.reused }) });
  try {
    await drive(run, options).finally(() => log?.close());
    if (!run.hasValue) signal?.throwIfAborted();
    const found = soFar();
    const draws = signal?.aborted ? undefined : extras.recheck;
    if (!draws) return found;
    return { ...found, recheck: await recheck({ evaluate }, {}, found.x.join(''), draws, signal) };
  } catch (error) {
    throw keepBestSoFar(error, run.hasValue ? soFar() : undefined);
  }
}

/** Runs a search to its end, or until its signal aborts. */
async function drive(run: OracleRun, { signal, onProgress }: OptimizeOptions): Promise<void> {
  while (!run.finished && !signal?.aborted) {
    await run.advance(SLICE_SECONDS).catch((error) => {
      // A function that takes the signal too throws when it aborts.
      if (!signal?.aborted || !run.hasValue) throw error;
    });
    if (run.hasValue) onProgress?.(resultOf(run.result()));
    await setImmediate();
  }
}

/** Searches for the point where `f`, plain or async, is highest. */
export function maximize(
  f: Objective | BigIntObjective,
  options: OptimizeOptions,
): Promise<Result> {
  return optimize('max', f, options);
}

/** Searches for the point where `f`, plain or async, is lowest. */
export function minimize(
  f: Objective | BigIntObjective,
  options: OptimizeOptions,
): Promise<Result> {
  return optimize('min', f, options);
}

/** A search that you drive. It asks for the points that `maximize` or `minimize` would evaluate. */
export function askTell(options: SearchOptions & { readonly sense?: 'max' | 'min' }): AskTell {
  const setup = setupOf(options, ['sense']);
  const { dim, sense = 'max' } = options;
  if (sense !== 'max' && sense !== 'min') throw unknownName('sense', String(sense), ['max', 'min']);
  const problem = { dim, sense };
  const run = new StepwiseRun(problem, setup);
  let told = false;
  let asked: Bits | undefined;
  return {
    ask(): Point | undefined {
      asked = run.ask();
      return asked && listBits(asked, dim);
    },
    tell(value: number | bigint): void {
      if (!asked) throw new InputError('no point waits for a value. Call ask first.');
      try {
        run.tell(checkValue(value, asked, problem, run));
      } catch (error) {
        throw keepBestSoFar(error, run.hasValue ? resultOf(run.result()) : undefined);
      }
      told = true;
      asked = undefined;
    },
    result(): Result {
      if (!told) throw new InputError('there is no result yet. Call ask and tell first.');
      return resultOf(run.result());
    },
  };
}

/** Checks a caller's options, by the rules of the command line. */
function setupOf(options: SearchOptions, otherKeys: readonly string[]): RunSetup {
  checkKeys(options, [
    'dim',
    'solver',
    'budget',
    'seed',
    'start',
    'target',
    'time',
    'noisy',
    ...otherKeys,
  ]);
  const { dim, solver = DEFAULT_SOLVER, budget, seed = 1, start } = options ?? {};
  const { noisy, time: seconds } = readOptions(
    { noisy: options?.noisy, time: options?.time },
    { noisy: flag, time: SECONDS },
  );
  const target = exactNumber(options?.target) as number | undefined;
  const d = atPlace('dim', () => checkRange('dimension', dim, 1, LIMITS.dim));
  const evaluations = atPlace('budget', () =>
    readBudget(
      String(budget === undefined ? defaultBudget(seconds !== undefined) : budget),
      d,
      seconds,
    ),
  );
  if (target !== undefined && !Number.isFinite(target)) {
    const why =
      typeof target === 'bigint'
        ? 'is a BigInt that no 64-bit float holds exactly. Round it with Number()'
        : 'is not a finite number. Give one';
    throw new InputError(`target: ${target} ${why}, or leave it out.`);
  }
  const chosen = atPlace('solver', () => {
    const spec = parseSpec(solver);
    const definition = onUserFunction(findByName('solver', spec.name, solvers), noisy);
    structureFor({}, { solver: definition }, 'your own function');
    const values = resolveOptions(definition.options, spec.options, { d });
    const size = { dim, budget: evaluations, seconds, options: values };
    const most = workingBudget(definition, size);
    checkedCost(definition, { ...size, budget: most });
    return { solver: definition, options: values, budget: most };
  });
  return {
    ...chosen,
    seed: atPlace('seed', () => checkRange('seed', seed, 0, LIMITS.seed)),
    start: start === undefined ? undefined : atPlace('start', () => readBits(start, dim)),
    stop: { target, seconds },
  };
}

function resultOf({ best, x, bestAt, evaluations, stop, trace, times }: RunResult): Result {
  const found = { best, x: Array.from(x, Number), bestAt, evaluations, stop, trace: [...trace] };
  return times ? { ...found, times: [...times] } : found;
}

function checkValue(
  value: unknown,
  point: Bits,
  { dim, sense }: Pick<Problem, 'dim' | 'sense'>,
  run: OracleRun | StepwiseRun,
): number {
  return readValue(value, sense, (what) => {
    const best = run.hasValue ? `\n${describeBestSoFar(run.result())}` : '';
    throw new RunError(`the value at ${formatBits(point, dim)} is ${what}${best}`);
  });
}
