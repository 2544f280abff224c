import { counted, formatCount, printable } from '@octs/core';
import type { FailureReason, FailureSummary } from '@octs/library';

/** Each further reason gets one line. */
const MOST_IN_FULL = 10;
const MOST_CELLS = 3;

/** Why an experiment's runs failed: each reason with its id, its latest text and its first cells. */
export function describeFailures({ reasons, causes }: FailureSummary): string {
  const lines = reasons.flatMap((reason, at) => {
    const title = `${counted(reason.count, 'run')} failed (${reason.cause}), reason ${reason.id}:`;
    const text = reason.reason.split(/\r?\n/);
    if (at >= MOST_IN_FULL) return `${title} ${text[0]}`;
    return [title, ...[...text, ...describeCells(reason)].map((line) => `  ${line}`)];
  });
  if (reasons.length > 1) {
    const counts = Object.entries(causes).map(([cause, count]) => `${formatCount(count)} ${cause}`);
    lines.push(`Failures by cause: ${counts.join(', ')}. octs retry --reason takes one reason.`);
  }
  return lines.map((line) => `${printable(line)}\n`).join('');
}

function describeCells({ cells, cellCount }: FailureReason): string[] {
  const lines = cells.slice(0, MOST_CELLS).map(({ of, count, run }) => {
    const seed = run.slice(run.lastIndexOf('-') + 1);
    return `- ${counted(count, 'run')} of ${of} (${count > 1 ? 'such as ' : ''}seed ${seed})`;
  });
  const more = cellCount - lines.length;
  return more > 0 ? [...lines, `- and runs of ${counted(more, 'more cell')}`] : lines;
}
