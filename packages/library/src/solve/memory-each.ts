import { LIMITS } from '@octs/experiment';
import { machineBytes } from '@octs/runner';

/** The memory for each of so many searches. Together they leave half of the machine's to others. */
export function memoryEach(searches: number): number {
  return Math.min(LIMITS.runBytes, machineBytes() / 2 / searches);
}
