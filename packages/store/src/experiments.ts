import { gzipSync } from 'node:zlib';
import { InputError, quote, unknownName } from '@octs/core';
import type { Experiment, Plan, PlannedCell } from '@octs/experiment';
import { checkFormat } from './checks.ts';
import type { Store } from './store.ts';
import { unpackPlan } from './unpack-plan.ts';

/** The order in which both stores list experiments. It depends on no locale. */
export function byName(a: Experiment, b: Experiment): number {
  return a.name < b.name ? -1 : 1;
}

/** The experiment of this name, or an error that offers the nearest one. */
export async function findExperiment(store: Store, name: string): Promise<Experiment> {
  const experiment = await store.experiment(name);
  if (experiment) return experiment;
  const names = (await store.experiments()).map((other) => other.name);
  if (names.length > 0) throw unknownName('experiment', name, names, 'unknown-experiment');
  throw new InputError(
    `unknown experiment ${quote(name)}: ${store.location} holds none. Run a grid first.`,
    'unknown-experiment',
  );
}

/** All the cells of the experiment of this name. */
export async function readCells(store: Store, name: string): Promise<readonly PlannedCell[]> {
  return (await readPlan(store, (await findExperiment(store, name)).plan)).cells;
}

/** A plan as the file that a store keeps. */
export function packPlan(plan: Plan): Uint8Array {
  return gzipSync(JSON.stringify(plan));
}

/** Returns the plan's content hash. */
export function putPlan(store: Store, plan: Plan): Promise<string> {
  return store.putFile(packPlan(plan));
}

export async function readPlan(store: Store, hash: string): Promise<Plan> {
  const plan = await unpackPlan(await store.readFile(hash));
  checkFormat(store.location, 'a plan', plan.format);
  return plan;
}
