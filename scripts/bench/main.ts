// npm run bench -- [--peer COMMAND] [--release CHECKOUT] [--only PATTERN] [--rounds N] [--format md]

import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { unknownName } from '@octs/core';
import { checkRange } from '@octs/experiment';
import { formatTable, TABLE_FORMATS } from '@octs/report';
import { CHECKPOINT_COMPARISONS } from './checkpoints.ts';
import { evaluationComparisons, WarmThread } from './evaluations.ts';
import { COLUMNS, measure } from './measure.ts';
import { PROCESS_COMPARISONS, paperComparison } from './processes.ts';

const { values } = parseArgs({
  options: {
    peer: { type: 'string' },
    release: { type: 'string' },
    only: { type: 'string', default: '' },
    rounds: { type: 'string', default: '5' },
    format: { type: 'string', default: 'table' },
  },
});
const format = TABLE_FORMATS.find((known) => known === values.format);
if (!format) throw unknownName('format', values.format, TABLE_FORMATS);
const rounds = checkRange('number of rounds', Number(values.rounds), 1, 1000);
const againstRelease = values.release ? [paperComparison(values.release)] : [];

const thread = await WarmThread.open();
const rows = [];
try {
  for (const comparison of [
    ...evaluationComparisons(thread, values.peer),
    ...PROCESS_COMPARISONS,
    ...CHECKPOINT_COMPARISONS,
    ...againstRelease,
  ]) {
    if (!new RegExp(values.only).test(comparison.work)) continue;
    if (comparison.isLong && !values.only) continue;
    if (process.stderr.isTTY) console.error(`Measuring ${comparison.work}`);
    rows.push(await measure(comparison, rounds));
  }
} finally {
  await thread.close();
}
console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}.`);
if (!values.peer)
  console.log("No --peer was given, so the baseline is the product's plain evaluators.");
console.log(`\n${formatTable({ columns: COLUMNS, rows }, format)}`);
