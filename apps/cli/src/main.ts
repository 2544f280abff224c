import { isDiskFull } from '@octs/core';
import { CommanderError } from 'commander';
import { createProgram } from './program.ts';
import { reportError } from './terminal/output.ts';

// A reader that has seen enough, such as `head`, closes the pipe. That is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  process.exit(error.code === 'EPIPE' ? 0 : reportError(error));
});
// Messages that find their log's disk full are lost, and the work goes on.
process.stderr.on('error', (error) => {
  if (!isDiskFull(error)) throw error;
});

try {
  await createProgram().parseAsync();
} catch (error) {
  // Commander has printed its own errors, and throws after --help too.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else process.exitCode = reportError(error);
}

// A user's module may have left a timer or a connection open.
process.stdout.write('', () => setTimeout(() => process.exit(), 200).unref());
