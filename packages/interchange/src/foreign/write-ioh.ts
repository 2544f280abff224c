import { existsSync } from 'node:fs';
import { appendFile, mkdir, readdir, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { cellFacets } from '@octs/analysis';
import { formatSeconds, formatSpec, groupBy, InputError, NO_BUDGET, quote } from '@octs/core';
import type { PlannedCell, RunRecord } from '@octs/experiment';
import { contentHash, PRODUCT_NAME, portable, product } from '@octs/experiment';
import { publishFolder } from '@octs/files';
import { PBO_FUNCTIONS, valueTransformation } from '@octs/problems';

/** Under it, scenarios and runs carry what lets `import` give the same summary. Readers ignore it. */
export const OWN_KEY = 'octs_farm';
/** Of IOHexperimenter, whose readers choose their parser by it. */
const IOH_VERSION = '0.3.17';
const FIRST_OWN_ID = 1000;
/** IOHinspector keeps a function's number in 16 bits. */
const OWN_IDS = 2 ** 16 - FIRST_OWN_ID;

/** A cell as IOHprofiler names it. */
interface LoggedCell extends PlannedCell {
  readonly logged: {
    readonly suite: string;
    readonly id: number;
    readonly name: string;
    readonly instance: number;
  };
}

type ReadRecords = (cells: readonly PlannedCell[]) => AsyncIterable<RunRecord[]>;

/** Writes a folder for each solver into a new or empty folder, whole or not at all. Counts the runs. */
export async function writeIoh(
  out: string,
  planned: readonly PlannedCell[],
  read: ReadRecords,
): Promise<number> {
  const cells = withFunctions(planned.map(portable));
  if (existsSync(out) && (await readdir(out).catch(() => [out])).length > 0) {
    throw new InputError(`${quote(out)} is there already. Name a new or empty folder.`);
  }
  return publishFolder(resolve(out), async (draft) => {
    const nameOf = algorithmNames(cells);
    let count = 0;
    for (const [index, own] of groupBy(cells, nameOf).entries()) {
      const folder = join(draft, `${index + 1}-${safe(nameOf(own[0]))}`);
      for (const same of groupBy(own, ({ logged }) => logged.id)) {
        count += await writeFunction(folder, nameOf(own[0]), same, read);
      }
    }
    return count;
  });
}

/** Readers pool all runs of one name, so a solver with several budgets gets a name for each. */
function algorithmNames(cells: readonly LoggedCell[]): (cell: PlannedCell) => string {
  const { solver } = cellFacets(cells);
  const scenarios = groupBy(
    cells,
    (cell) => `${solver.of(cell)} ${cell.logged.id} ${cell.spec.dim}`,
  );
  const mixed = new Set(
    scenarios
      .filter((same) => new Set(same.map(({ spec }) => timeFor(spec) ?? spec.budget)).size > 1)
      .map(([cell]) => solver.of(cell)),
  );
  return (cell) => {
    const budget = timeFor(cell.spec) ?? cell.budgetRule ?? cell.spec.budget;
    return mixed.has(solver.of(cell))
      ? `${solver.of(cell)} (budget ${budget})`
      : String(solver.of(cell));
  };
}

/** The time limit that stands in for a budget. */
function timeFor({ budget, stop }: PlannedCell['spec']): string | undefined {
  return budget === NO_BUDGET ? formatSeconds(stop?.seconds ?? 0) : undefined;
}

/** PBO keeps its numbers. Any other problem gets one from its spec, or the next that is free. */
function withFunctions(cells: readonly PlannedCell[]): LoggedCell[] {
  const owners = new Map<number, string>();
  return cells.map((cell) => {
    const { name, options, files } = cell.spec.problem;
    const { id, instance } = options as Record<string, number>;
    if (name === 'pbo' && PBO_FUNCTIONS[id - 1]) {
      return { ...cell, logged: { suite: 'PBO', id, name: PBO_FUNCTIONS[id - 1][0], instance } };
    }
    if (owners.size === OWN_IDS)
      throw new InputError(`the format holds ${OWN_IDS} problems. Export fewer.`);
    const hash = contentHash(JSON.stringify([formatSpec(cell.problem), files]));
    let slot = Number.parseInt(hash.slice(0, 8), 16) % OWN_IDS;
    while ((owners.get(slot) ?? hash) !== hash) slot = (slot + 1) % OWN_IDS;
    owners.set(slot, hash);
    const logged = {
      suite: PRODUCT_NAME,
      id: FIRST_OWN_ID + slot,
      name: formatSpec(cell.problem),
      instance: 1,
    };
    return { ...cell, logged };
  });
}

async function writeFunction(
  folder: string,
  algorithm: string,
  cells: readonly LoggedCell[],
  read: ReadRecords,
): Promise<number> {
  const { suite, id, name } = cells[0].logged;
  const stem = `f${id}_${safe(name)}`;
  const rescaled = cells.some(({ logged }) => logged.instance !== 1);
  const attributes = ['evaluations', 'raw_y', ...(rescaled ? ['transformed_y'] : [])];
  const scenarios = [];
  for (const same of groupBy(cells, ({ spec }) => spec.dim)) {
    const { dim } = same[0].spec;
    const path = `data_${stem}/IOHprofiler_f${id}_DIM${dim}.dat`;
    const runs = await writeRuns(join(folder, path), same, attributes, read);
    if (runs.length > 0) scenarios.push({ dimension: dim, path, runs, [OWN_KEY]: same });
  }
  if (scenarios.length === 0) return 0;
  const log = {
    version: IOH_VERSION,
    suite,
    function_id: id,
    function_name: name,
    maximization: cells[0].spec.sense === 'max',
    algorithm: { name: algorithm, info: `${PRODUCT_NAME} ${product.version}` },
    attributes,
    scenarios,
  };
  await writeFile(join(folder, `IOHprofiler_${stem}.json`), `${JSON.stringify(log)}\n`);
  return scenarios.reduce((count, { runs }) => count + runs.length, 0);
}

async function writeRuns(
  path: string,
  cells: readonly LoggedCell[],
  attributes: readonly string[],
  read: ReadRecords,
): Promise<object[]> {
  const runs: object[] = [];
  const instances = new Map(cells.map((cell, index) => [cell.cell, { index, ...cell.logged }]));
  for await (const page of read(cells)) {
    const texts = page.map(({ cell, seed, trace, evaluations, best, bestAt, x }) => {
      const { index, instance } = instances.get(cell) as { index: number; instance: number };
      const raw = rawValue(instance);
      const point = Array.from(x, Number);
      runs.push({
        instance,
        evals: evaluations,
        best: { evals: bestAt, y: raw(best), x: point },
        [OWN_KEY]: { cell: index, seed },
      });
      const rows = bestAt < evaluations ? [...trace, [evaluations, best]] : trace;
      const lines = rows.map(([at, y]) => [at, raw(y), y].slice(0, attributes.length));
      return [attributes, ...lines].map((words) => `${words.join(' ')}\n`).join('');
    });
    await mkdir(dirname(path), { recursive: true });
    await appendFile(path, texts.join(''));
  }
  return runs;
}

/** Undoes an instance's rescaling. Ten decimals, as IOHprofiler logs, drop the rounding of that. */
function rawValue(instance: number): (value: number) => number {
  const { scale, shift } = valueTransformation(instance);
  return (value) => (instance === 1 ? value : Number(((value - shift) / scale).toFixed(10)));
}

function safe(name: string): string {
  return name.replace(/[^\w.+-]+/g, '-').slice(0, 60);
}
