import { messageOf, ServiceError } from './errors.ts';

/** Whether a write found no room. It looks through an error's causes too. */
export function isDiskFull(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { code } = error as { code?: unknown };
  return code === 'ENOSPC' || code === 'EDQUOT' || isDiskFull(error.cause);
}

/** A full disk is no fault of a run. `what` names what could not be written. */
export function fullDisk(what: string, cause: unknown): ServiceError {
  const reason = `Cannot write ${what} (${messageOf(cause)}). The disk is full. Free some space; no run is lost.`;
  return Object.assign(new ServiceError(reason), { cause });
}
