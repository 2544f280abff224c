import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'dotenv';
import type { Finished, Workbench } from '../support/workbench.ts';
import { fill } from './fill.ts';
import { CELLS, gridOf } from './grids.ts';
import { serverSeconds } from './server-seconds.ts';

const COMPUTED = 20_000;

/** With the processor time that MongoDB took meanwhile. */
type Step = Finished & { readonly mongo: number };

/** Times each command on a farm that holds so many runs. All but the first few are copies. */
export function measureStored(bench: Workbench, runs: number): Promise<Record<string, Step>> {
  if (!(runs >= COMPUTED && runs % CELLS === 0)) {
    throw new Error(`Give --stored a multiple of ${CELLS}, from ${COMPUTED}.`);
  }
  async function measure(line: string): Promise<Step> {
    const [, before] = serverSeconds(bench);
    const finished = await bench.run(line, { measureMemory: true });
    return { ...finished, mongo: serverSeconds(bench)[1] - before };
  }
  return bench.onFarm(async () => {
    const { OCTS_MONGODB_URI } = parse(readFileSync(join(bench.folder, '.env')));
    await bench.run(`run ${gridOf(COMPUTED)}`);
    await fill(OCTS_MONGODB_URI, 'big', runs / CELLS);
    const steps = {
      submit: `submit ${gridOf(runs)}`,
      status: 'status big',
      'query --by': 'query big --by solver',
      'query --at': 'query big --at 50',
      export: 'export big --out big.jsonl',
    };
    const figures: Record<string, Step> = {};
    for (const [step, line] of Object.entries(steps)) figures[step] = await measure(line);
    const { done } = JSON.parse((await bench.run('status big --json')).stdout);
    if (done !== runs) throw new Error(`${done} of ${runs} runs are stored.`);

    const deleting = measure('delete big --yes');
    // By then it has counted its records, as `submit` did, and holds the lock.
    await sleep(figures.submit.seconds * 3000);
    const meanwhile = await measure('submit --name small --solver rs --problem labs --dims 8');
    return { ...figures, delete: await deleting, 'submit during delete': meanwhile };
  });
}
