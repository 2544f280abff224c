import { fullDisk, isDiskFull, messageOf, ServiceError } from '@octs/core';
import type { Fault } from './messages.ts';

/** What an error that a run threw means. Errors of users' code come wrapped, and never count as a full disk. */
export function faultOf(error: unknown): Fault {
  if (!isDiskFull(error)) return { cause: 'error', reason: messageOf(error) };
  const explained = error instanceof ServiceError ? error : fullDisk("a run's log", error);
  return { cause: 'error', reason: explained.reason, passing: true };
}
