/** A class whose objects keep all their state in fields. */
export type SavableClass = abstract new (...parameters: never[]) => object;

const classes = new Set<SavableClass>();

/**
 * Names classes whose objects a checkpoint may hold. Between evaluations, their fields hold only
 * numbers, strings, arrays, typed arrays, sets of numbers or strings, plain objects, savable classes
 * and their objects. A closure or a running generator cannot be saved.
 */
export function savable(...some: readonly SavableClass[]): void {
  for (const one of some) classes.add(one);
}

export function savableClasses(): ReadonlySet<SavableClass> {
  return classes;
}
