import { posix } from 'node:path';
import { counted, formatSpec, InputError, NO_BUDGET, placed } from '@octs/core';
import { LIMITS, type PlannedCell } from '@octs/experiment';
import { PBO_FUNCTIONS } from '@octs/problems';
import { FieldReader, parseJson } from '../field-reader.ts';
import { readPlannedCell } from '../read-stored.ts';
import type { FileTree } from './file-tree.ts';
import type { ForeignData, ForeignGroup, ForeignRun } from './foreign-data.ts';
import { foreignProblem } from './foreign-problem.ts';
import { type DatRun, readDat } from './read-dat.ts';
import { OWN_KEY } from './write-ioh.ts';

const ORIGIN = 'IOHprofiler';
/** The function's own value, before an instance rescales it: today's name, and the older ones. */
const RAW = ['raw_y', 'best-so-far f(x)', 'raw_y_best', 'current f(x)'];

/** The runs behind the `.json` and `.info` files among these paths. Other JSON is passed over. */
export async function readIoh(tree: FileTree, paths: readonly string[]): Promise<ForeignData> {
  const groups: ForeignGroup[][] = [];
  const notes: string[] = [];
  const unlisted = new Set(paths.filter((one) => /(^|\/)IOHprofiler[^/]*\.dat$/i.test(one)));
  for (const path of paths.filter((one) => /\.(json|info)$/i.test(one))) {
    const { text } = await tree.textBeside(path, posix.basename(path));
    // A logger that returns to a dimension may list its file again, for the runs that follow.
    const files = new Map<string, { runs: DatRun[]; taken: number }>();
    const dat: ReadDat = async (file, count) => {
      const content = await tree.textBeside(path, file);
      const { runs, taken } = files.get(content.name) ?? { runs: readDat(content), taken: 0 };
      files.set(content.name, { runs, taken: taken + count });
      if (runs.length >= taken + count) return runs.slice(taken, taken + count);
      throw new InputError(
        `it lists ${taken + count} runs, and ${file} has ${runs.length}. Check that both are whole.`,
      );
    };
    const isLog = /^IOHprofiler/i.test(posix.basename(path)) || text.includes('"scenarios"');
    const reading = /\.info$/i.test(path)
      ? fromInfo(text, dat)
      : isLog
        ? fromJson(text, dat)
        : undefined;
    groups.push((await reading?.catch((error) => Promise.reject(placed(path, error)))) ?? []);
    for (const [name, { runs, taken }] of files) {
      unlisted.delete(name);
      // The logger lists a run when it ends, so one that was interrupted comes last.
      if (runs.length === taken) continue;
      const last = counted(runs.length - taken, 'interrupted run');
      notes.push(`${name}: left out ${last} at its end, which ${path} does not list.`);
    }
  }
  for (const name of unlisted)
    notes.push(
      `${name}: left out, because no log lists it. Its first run may have been interrupted.`,
    );
  return { groups: groups.flat(), notes };
}

type ReadDat = (file: string, runs: number) => Promise<DatRun[]>;

async function fromJson(text: string, dat: ReadDat): Promise<ForeignGroup[]> {
  const file = new FieldReader(parseJson(text), 'the file');
  const solver = new FieldReader(file.get('algorithm'), 'the algorithm').text('name');
  const sense = file.oneOf('maximization', [true, false]) ? 'max' : 'min';
  const name = problemName(
    file.optionalText('suite'),
    String(file.get('function_id')),
    file.text('function_name'),
  );
  const source = { origin: ORIGIN, version: file.optionalText('version') ?? '' };

  const groups: ForeignGroup[] = [];
  for (const item of file.list('scenarios')) {
    const scenario = new FieldReader(item, 'a scenario');
    const listed = scenario.list('runs').map((run) => new FieldReader(run, 'a run'));
    const logged = await dat(scenario.text('path'), listed.length);
    const problem = foreignProblem(name, scenario.integer('dimension', 1), sense);
    const cells = scenario.has(OWN_KEY) ? scenario.list(OWN_KEY).map(readPlannedCell) : [];
    const own = cells.map((cell): ForeignGroup => ({ ...source, ...ownGroup(cell), runs: [] }));
    const other: ForeignGroup = { ...source, solver, problem, runs: [] };

    for (const [i, run] of listed.entries()) {
      const mark = run.has(OWN_KEY) ? new FieldReader(run.get(OWN_KEY), 'a run') : undefined;
      const rows = logged[i].column(...(mark ? ['transformed_y'] : []), ...RAW);
      const best = new FieldReader(run.get('best'), "a run's best");
      const x = Array.isArray(best.get('x')) ? best.list('x').join('') : '';
      // Another instance's point is no point of the function that the values belong to.
      const usable =
        /^[01]+$/.test(x) && x.length === problem.dim && (mark || run.get('instance') === 1);
      const group = mark ? own[mark.integer('cell', 0, own.length - 1)] : other;
      group.runs.push({
        rows,
        evaluations: Math.max(run.integer('evals', 0), rows[rows.length - 1][0]),
        x: usable ? x : undefined,
        seed: mark?.integer('seed', 0, LIMITS.seed),
      });
    }
    groups.push(...own, other);
  }
  return groups;
}

function ownGroup(cell: PlannedCell): Pick<ForeignGroup, 'solver' | 'problem' | 'budget'> {
  const { solver, problem, title, optimum, spec } = cell;
  const { dim, sense, budget } = spec;
  return {
    solver: formatSpec(solver),
    problem: { problem, title, optimum, part: spec.problem, dim, sense },
    // The format has no times, so such runs come back with a budget that their lengths suggest.
    budget: budget === NO_BUDGET ? undefined : budget,
  };
}

/** Each record is a line of `key = value`, a comment, and a line of a path and its runs. */
async function fromInfo(text: string, dat: ReadDat): Promise<ForeignGroup[]> {
  const lines = text
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('%'));
  const groups: ForeignGroup[] = [];
  for (let at = 0; at < lines.length; at += 2) {
    const pairs = [...lines[at].matchAll(/(\w+) = (?:"([^"]*)"|'([^']*)'|([^,]*))/g)];
    const head = new FieldReader(
      Object.fromEntries(pairs.map(([, key, a, b, c]) => [key, a ?? b ?? c])),
      'a header',
    );
    const [path, ...entries] = (lines[at + 1] ?? '')
      .split(',')
      .map((word) => word.trim())
      .filter(Boolean);
    const logged = await dat(path ?? '', entries.length);
    const runs = logged.map((run, i): ForeignRun => {
      const rows = run.column(...RAW);
      return {
        rows,
        evaluations: Math.max(
          Number(/:(\d+)/.exec(entries[i])?.[1] ?? 0),
          rows[rows.length - 1][0],
        ),
      };
    });
    const name = problemName(
      head.optionalText('suite'),
      head.text('funcId'),
      head.optionalText('funcName'),
    );
    const stated = head.optionalText('maximization');
    // The oldest files state no direction, but log the best so far, which shows it.
    const falls = runs.some(({ rows }) => rows[rows.length - 1][1] < rows[0][1]);
    const sense = (stated ? /^[t1]/i.test(stated) : !falls) ? 'max' : 'min';
    const problem = foreignProblem(name, Number(head.text('DIM')), sense);
    groups.push({ origin: ORIGIN, version: '', solver: head.text('algId'), problem, runs });
  }
  return groups;
}

/** A logger that is given no suite calls it unknown, so the function's name counts too. */
function problemName(suite: string | undefined, id: string, name: string | undefined): string {
  const known = PBO_FUNCTIONS[Number(id) - 1]?.[0];
  const isPbo = known !== undefined && (/^pbo$/i.test(suite ?? '') || name === known);
  return isPbo ? `pbo:id=${Number(id)}` : (name ?? `f${id}`);
}
