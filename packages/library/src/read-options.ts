// Options come from programs, from flags and from query strings, so a number may be its text, and
// a list may be one item.

import { atOption, InputError, oneOf, parseSeconds, quote, unknownName } from '@octs/core';
import { LIMITS, type RunLimits, type Written } from '@octs/experiment';

type Reader<T> = (value: unknown) => T;

export type OptionsOf<Readers> = {
  readonly [Key in keyof Readers]?: Readers[Key] extends Reader<infer T> ? T : never;
};

/** Checks each option with its reader, and refuses one that has none. */
export function readOptions<Readers extends Record<string, Reader<unknown>>>(
  options: object | undefined,
  readers: Readers,
): OptionsOf<Readers> {
  checkKeys(options, Object.keys(readers));
  const given = Object.entries(options ?? {}).filter(
    ([, value]) => value !== undefined && value !== null,
  );
  return Object.fromEntries(
    given.map(([key, value]) => [key, atOption(key, () => readers[key](value))]),
  ) as OptionsOf<Readers>;
}

export function checkKeys(options: object | undefined, known: readonly string[]): void {
  if (typeof (options ?? {}) !== 'object' || Array.isArray(options))
    refuse(options, 'an object of options');
  const stray = Object.keys(options ?? {}).find((key) => !known.includes(key));
  if (stray !== undefined) throw unknownName('option', stray, known);
}

export function text(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number'
    ? String(value)
    : refuse(value, 'a text');
}

export function word(value: unknown): string {
  return /^[\w.-]{1,100}$/.test(text(value))
    ? text(value)
    : refuse(value, 'one word of letters and digits');
}

export function texts(value: unknown): string[] {
  const list = [value].flat();
  return list.length > 0 ? list.map(text) : refuse('[]', 'a list of at least one value');
}

/** A list whose items may also be joined by commas. */
export function words(value: unknown): string[] {
  return [value]
    .flat()
    .flatMap((item) => text(item).split(','))
    .map((item) => item.trim());
}

export function flag(value: unknown): boolean {
  return typeof value === 'boolean' ? value : refuse(value, 'true or false');
}

export function integer(least: number, most: number): Reader<number> {
  return (value) => {
    const number = /^\s*[+-]?\d+\s*$/.test(String(value)) ? Number(value) : Number.NaN;
    return number >= least && number <= most
      ? number
      : refuse(value, `a whole number from ${least} to ${most}`);
  };
}

export function choice<T extends string>(what: string, choices: readonly T[]): Reader<T> {
  return (value) => oneOf(what, text(value), choices);
}

export function callback<Argument>(value: unknown): (argument: Argument) => void {
  return typeof value === 'function' ? (value as () => void) : refuse(value, 'a function');
}

export function signal(value: unknown): AbortSignal {
  return value instanceof AbortSignal ? value : refuse(value, 'an AbortSignal');
}

/** Reads a text with `parse`, and keeps the option as the place of any later error. */
export function written<T>(option: string, parse: (text: string) => T): Reader<Written<T>> {
  return (value) => ({ value: parse(text(value)), place: { option } });
}

export function experimentName(name: unknown): string {
  return typeof name === 'string' ? name : refuse(name, "an experiment's name");
}

export function experimentNames(names: unknown): string[] {
  const list = [names].flat();
  return list.length > 0 ? list.map(experimentName) : refuse('[]', "a list of experiments' names");
}

export const THREADS: Reader<number> = integer(1, LIMITS.threads);
export const DRAWS: Reader<number> = integer(1, 1_000_000);
export const FILTERS = {
  solver: texts,
  problem: texts,
  dims: texts,
  seeds: texts,
  exact: flag,
  cell: texts,
};
export const SECONDS: Reader<number> = (value) => parseSeconds(text(value));
export const RUN_LIMITS = {
  runTimeout: SECONDS,
  runMemory: (value: unknown): number => parseBytes(text(value)),
};

export function limitsOf({ runTimeout, runMemory }: OptionsOf<typeof RUN_LIMITS>): RunLimits {
  return { ...(runTimeout && { seconds: runTimeout }), ...(runMemory && { bytes: runMemory }) };
}

const BYTES: Readonly<Record<string, number>> = { m: 2 ** 20, g: 2 ** 30 };

/** A bare number is in megabytes. */
function parseBytes(text: string): number {
  const [, amount, unit = 'm'] = /^([\d.]+) ?(?:([mg])(?:i?b)?)?$/.exec(text.toLowerCase()) ?? [];
  const bytes = Math.round(Number(amount) * BYTES[unit]);
  if (bytes >= BYTES.m && Number.isSafeInteger(bytes)) return bytes;
  throw new InputError(`${quote(text)} is not an amount of memory. Give one such as 500MB or 8GB.`);
}

function refuse(value: unknown, wanted: string): never {
  throw new InputError(`${quote(String(value))} is not ${wanted}.`);
}
