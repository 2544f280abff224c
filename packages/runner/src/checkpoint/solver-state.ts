// A run's state as bytes. V8's serialiser takes typed arrays, sets and shared references, but forgets
// classes. So an object of a savable class travels as a plain one that names it.

import { Deserializer, Serializer } from 'node:v8';
import { type SavableClass, type SavedRun, savableClasses } from '@octs/core';
import { contentHash } from '@octs/experiment';
import { UnusableCheckpoint } from './format.ts';

/** Names an object's class, or, with `IS_CLASS`, a class itself. No field is called so. */
const CLASS = '#class';
const IS_CLASS = '#itself';

type Fields = Record<string, unknown>;

/** Nothing if the state's typed arrays alone exceed `mostBytes`. It tells `onSize` before it copies them. */
export function packState(
  saved: SavedRun,
  mostBytes: number,
  onSize: (bytes: number) => void = () => {},
): Uint8Array | undefined {
  const { root, bytes } = copyGraph(saved, (value) => {
    if (typeof value === 'function') return [{ [CLASS]: keyOf(value), [IS_CLASS]: true }, {}];
    const { constructor: made } = value;
    return [made === Object ? {} : { [CLASS]: keyOf(made) }, value];
  });
  if (bytes > mostBytes) return undefined;
  onSize(bytes);
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue(root);
  return serializer.releaseBuffer();
}

export function unpackState(bytes: Uint8Array): SavedRun {
  const classes = new Map([...savableClasses()].map((one) => [keyOf(one), one]));
  return copyGraph(deserialize(bytes), (value) => {
    const { [CLASS]: key, [IS_CLASS]: isClass, ...fields } = value as Fields;
    if (key === undefined) return [{}, fields];
    const found = classes.get(key as string);
    if (!found) throw new UnusableCheckpoint('is from another release');
    return [isClass ? found : Object.create(found.prototype), fields];
  }).root as SavedRun;
}

function deserialize(bytes: Uint8Array): unknown {
  const deserializer = new Deserializer(bytes);
  try {
    deserializer.readHeader();
    return deserializer.readValue();
  } catch {
    throw new UnusableCheckpoint('is from a later version of Node');
  }
}

/**
 * Copies objects and arrays, each once, and shares typed arrays and sets. `begin` gives an object's
 * empty copy, and the fields to put in it.
 */
function copyGraph(
  graph: unknown,
  begin: (value: object) => [copy: object, fields: object],
): { root: unknown; bytes: number } {
  const copies = new Map<unknown, unknown>();
  let bytes = 0;

  function copy(value: unknown): unknown {
    if (Object(value) !== value || value instanceof Set) return value;
    if (ArrayBuffer.isView(value)) {
      bytes += value.byteLength;
      return value;
    }
    if (copies.has(value)) return copies.get(value);
    if (Array.isArray(value)) {
      const items: unknown[] = [];
      copies.set(value, items);
      for (const item of value) items.push(copy(item));
      return items;
    }
    const [made, fields] = begin(value as object);
    copies.set(value, made);
    const entries = Object.entries(fields).map(([name, field]) => [name, copy(field)]);
    return Object.assign(made, Object.fromEntries(entries));
  }

  return { root: copy(graph), bytes };
}

const keys = new WeakMap<object, string>();

/** A class's name and a hash of its code, so that a change to it outdates the states that hold it. */
function keyOf(made: object): string {
  let key = keys.get(made);
  if (key) return key;
  const { name } = made as SavableClass;
  if (!savableClasses().has(made as SavableClass))
    throw new Error(`a solver's state holds ${name || 'a function'}, which is not savable.`);
  let code = '';
  for (let one = made; one !== Function.prototype; one = Object.getPrototypeOf(one)) code += one;
  key = `${name} ${contentHash(code).slice(0, 12)}`;
  keys.set(made, key);
  return key;
}
