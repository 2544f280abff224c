// The entry of the process that `solveApart` starts.

import { readFileSync, writeFileSync } from 'node:fs';
import { messageOf } from '@octs/core';
import type { SearchProgress } from '@octs/runner';
import { bestSoFar } from '../best-so-far.ts';
import type { Solved } from '../farm.ts';
import type { SolveOptions } from '../options.ts';
import type { SearchNews } from './solve-apart.ts';
import { solveHere } from './solve-here.ts';

const PIPE = 3;

/** Synchronous, for the next call of the user's code may never return. */
function send(news: SearchNews): void {
  writeFileSync(PIPE, `${JSON.stringify(news)}\t\n`);
}

const stop = new AbortController();
process.on('SIGINT', () => stop.abort());
// The parent decides when to stop, even when a signal goes to every process of a job.
for (const signal of ['SIGTERM', 'SIGHUP']) process.on(signal, () => {});

const options: SolveOptions = JSON.parse(readFileSync(PIPE, 'utf8'));
const tell = (known: Partial<Solved>): void => send({ known });
const onProgress = (progress: SearchProgress): void => send({ progress });
const observer = { onPlanned: tell, onImprove: tell, onCount: tell };
const hearer = {
  note: (note: string): void => send({ note }),
  warn: (warning: string): void => send({ warning }),
};
solveHere({ ...options, onProgress, signal: stop.signal }, hearer, observer)
  .then(
    (result) => send({ result }),
    (error) =>
      send({
        error: { ...error, name: error?.name, message: messageOf(error), stack: error?.stack },
        found: bestSoFar<Solved>(error),
      }),
  )
  // A module may have left a timer or a connection open.
  .then(() => process.stdout.write('', () => setTimeout(() => process.exit(), 200).unref()));
