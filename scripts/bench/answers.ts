// How good the default solver's answer is after a few seconds on one thread, beside MQLib's.

import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { meanOf } from '@octs/core';
import type { Column, TableValue } from '@octs/report';
import { Workbench } from '../support/workbench.ts';
import { GRAPHS, QUBOS } from './instances.ts';
import { GSET_CUTS, SMALL_FILES } from './known-values.ts';

const SECONDS = 3;
const SECONDS_FOR_SMALL_FILES = 0.3;
/** In percent of the best known cuts. */
const MOST_MEAN_GAP = 0.3;
/** The solvers were developed on the instances of seed 101. */
const INSTANCE_SEED = 1;
const MAX_CUT_PEER = ['-h', 'BURER2002', '-fM'];
const QUBO_PEER = ['-h', 'PALUBECKIS2004bMST2', '-fQ'];

export const ANSWER_COLUMNS: readonly Column[] = [
  { key: 'instance', title: 'Instance' },
  { key: 'seconds', title: 'Seconds' },
  { key: 'ours', title: 'Ours', digits: 9 },
  { key: 'theirs', title: 'MQLib', digits: 9 },
  { key: 'known', title: 'Best known', digits: 9 },
  { key: 'gap', title: 'Our gap (%)', digits: 2 },
  { key: 'theirGap', title: "MQLib's gap (%)", digits: 2 },
  { key: 'met', title: 'Met' },
];

export interface AnswerOptions {
  /** Where public files are looked for. Those that are not there are left out. */
  readonly folders: readonly string[];
  readonly mqlib?: string;
  readonly only: RegExp;
  readonly seeds: number;
}

interface Contest {
  readonly instance: string;
  readonly problem: string;
  readonly path: string;
  readonly known?: number;
  /** MQLib's arguments. Without them, the target is the known value. */
  readonly peer?: readonly string[];
}

type Row = Record<string, TableValue>;

/** A row for each instance, with means over the seeds, and one for the Gset as a whole. */
export function measureAnswers(options: AnswerOptions): Promise<Row[]> {
  return Workbench.use(async (bench) => {
    const rows: Row[] = [];
    for (const contest of [...publicContests(options.folders), ...generatedContests(bench)]) {
      if (options.only.test(contest.instance)) rows.push(await hold(contest, bench, options));
    }
    const gset = rows.filter(({ seconds, known }) => seconds === SECONDS && known !== null);
    if (gset.length === 0) return rows;
    const [gap, theirGap] = ['gap', 'theirGap'].map((key) =>
      gset[0][key] === null ? null : meanOf(gset.map((row) => row[key] as number)),
    );
    const met = (gap as number) <= MOST_MEAN_GAP ? 'yes' : 'NO';
    return [...rows, { instance: `mean of ${gset.length} Gset graphs`, gap, theirGap, met }];
  });
}

function publicContests(folders: readonly string[]): Contest[] {
  const contests = [
    ...SMALL_FILES.map(([problem, instance, known]) => ({ instance, problem, known })),
    ...GSET_CUTS.map((known, at) => {
      return { instance: `G${at + 1}.txt`, problem: 'maxcut', known, peer: MAX_CUT_PEER };
    }),
  ];
  return contests.flatMap((contest) => {
    const path = folders.map((folder) => resolve(folder, contest.instance)).find(existsSync);
    return path ? { ...contest, path } : [];
  });
}

function generatedContests({ folder }: Workbench): Contest[] {
  const kinds = [
    [GRAPHS, 'maxcut', MAX_CUT_PEER],
    [QUBOS, 'qubo', QUBO_PEER],
  ] as const;
  return kinds.flatMap(([makers, problem, peer]) =>
    Object.entries(makers).map(([instance, make]) => {
      const path = join(folder, `${instance}.txt`);
      writeFileSync(path, make(INSTANCE_SEED));
      return { instance, problem, path, peer };
    }),
  );
}

/** Both sides alternate, each run in a new process. Neither counts the time to read the file. */
async function hold(contest: Contest, bench: Workbench, options: AnswerOptions): Promise<Row> {
  const { instance, problem, path, known = null, peer } = contest;
  const seconds = peer ? SECONDS : SECONDS_FOR_SMALL_FILES;
  // MQLib maximises a QUBO.
  const spec = `${problem}:file=${path}${peer === QUBO_PEER ? ',sense=max' : ''}`;
  const ourValues: number[] = [];
  const theirValues: number[] = [];
  for (let seed = 1; seed <= options.seeds; seed++) {
    const line = `solve --problem ${spec} --stop time=${seconds}s --seed ${seed} --json`;
    ourValues.push(JSON.parse((await bench.run(line)).stdout).best);
    if (!peer || !options.mqlib) continue;
    const answer = execFileSync(options.mqlib, [
      ...peer,
      path,
      '-r',
      `${seconds}`,
      '-s',
      `${seed}`,
    ]);
    theirValues.push(Number(String(answer).split(',')[3]));
  }
  const ours = meanOf(ourValues);
  const theirs = theirValues.length > 0 ? meanOf(theirValues) : null;
  const gapOf = (value: number | null): number | null =>
    known === null || value === null ? null : 100 * Math.abs(1 - value / known);
  const isMet = peer ? theirs && ours >= theirs : ours === known;
  const met = isMet === null ? null : isMet ? 'yes' : 'NO';
  return { instance, seconds, ours, theirs, known, gap: gapOf(ours), theirGap: gapOf(theirs), met };
}
