import { InputError, parseSeconds, type StopRule, unknownName } from '@octs/core';

/** A reason to end a run, as a grid states it. `budget` adds nothing to what always holds. */
export type StopClause =
  | { readonly rule: 'budget' | 'optimum' }
  | { readonly rule: 'target'; readonly value: string }
  | { readonly rule: 'time'; readonly value: number };

/** Reads `optimum`, `target=VALUE`, `time=DURATION` or `budget`. */
export function parseStop(text: string): StopClause {
  const [rule, value] = text.split(/=(.*)/s).map((part) => part.trim());
  switch (rule) {
    case 'budget':
    case 'optimum':
      if (value === undefined) return { rule };
      throw new InputError(`${rule} takes no value. Write ${rule} alone, or target=VALUE.`);
    case 'target':
      if (value) return { rule, value };
      throw new InputError('the target needs a value. Write target=5.2, or arithmetic in d.');
    case 'time':
      return { rule, value: parseSeconds(value ?? '') };
    default:
      throw unknownName('stop rule', rule, ['optimum', 'target', 'time', 'budget']);
  }
}

export function formatStop(clause: StopClause): string {
  if (!('value' in clause)) return clause.rule;
  return `${clause.rule}=${clause.value}${clause.rule === 'time' ? 's' : ''}`;
}

/** A cell's stop rule as the clauses that would give it again. */
export function stopClauses({ optimum, target, seconds }: StopRule = {}): string[] {
  const clauses = [
    optimum !== undefined && 'optimum',
    target !== undefined && `target=${target}`,
    seconds !== undefined && `time=${writtenTime(seconds)}`,
  ];
  return clauses.filter((clause) => clause !== false);
}

/** It reads back as the same number. `9ms` is not quite `0.009s`, and would show 17 digits. */
function writtenTime(seconds: number): string {
  const tidy = (value: number): number => Number(value.toPrecision(12));
  const forms = [`${tidy(seconds)}s`, `${tidy(1000 * seconds)}ms`];
  return forms.find((text) => parseSeconds(text) === seconds) ?? `${seconds}s`;
}
