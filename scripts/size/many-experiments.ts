import { setTimeout as sleep } from 'node:timers/promises';
import { type Site, submission } from './servers.ts';

const BUDGET = 100;

/** Submits experiments of so many real runs each, and then lets one real worker compute them. */
export async function manyExperiments(
  { bench, backend, cpuSeconds }: Site,
  experiments: number,
  each: number,
): Promise<Record<string, string>> {
  const seedsOf = (index: number): string => `${index * each + 1}-${(index + 1) * each}`;
  const all = await Promise.all(
    Array.from({ length: experiments }, (_, at) => submission(`e${at}`, seedsOf(at), BUDGET)),
  );
  const submit = await timed(() => Promise.all(all.map((one) => backend.submit(one))));
  const status = await bench.run('status --json');

  let missing = (await submission('all', `1-${experiments * each}`, BUDGET)).plan.cells;
  const cpuBefore = cpuSeconds();
  const worker = bench.start('worker');
  const compute = await timed(async () => {
    while (missing.length > 0) {
      await Promise.race([sleep(100), worker.finished]);
      missing = await backend.store.missing(missing);
    }
  });
  const [redis, mongo] = cpuSeconds().map((cpu, at) => (cpu - cpuBefore[at]).toFixed(1));
  worker.child.kill('SIGTERM');
  await worker.finished;
  return {
    'Submit (s)': submit.toFixed(1),
    'status (s)': status.seconds.toFixed(2),
    'Compute (s)': compute.toFixed(1),
    'Processor time of Redis, MongoDB (s)': `${redis}, ${mongo}`,
  };
}

async function timed(action: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await action();
  return (performance.now() - startedAt) / 1000;
}
