// Fields whose value is a parameter of the address. Each applies at once.

import { formatCount } from '@octs/core';
import { type Signal, signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { type Changes, change, params } from '../address.ts';
import { FIELD_LABELS } from '../fields.ts';
import { Menu } from '../parts/controls.tsx';
import { OTHER_RESULTS } from '../parts/layout.tsx';

const MOST_SHOWN = 200;
const MOST_WITHOUT_SEARCH = 12;

/** The parameter that the server has refused. */
export const faultyField: Signal<string | undefined> = signal();

/** Texts to show, by value. */
export type Choices = ReadonlyMap<string, string>;

function set(changes: Changes): void {
  change({ ...OTHER_RESULTS, ...changes });
}

/** It applies on Enter, or when the focus leaves it. No update touches what is being typed. */
export function TextField({ name, hint }: { name: string; hint: string }): VNode {
  const input = useRef<HTMLInputElement>(null);
  const value = params(name).join();
  useLayoutEffect(() => {
    if (input.current) input.current.value = value;
  }, [value]);
  return (
    <label class="field">
      {FIELD_LABELS[name]}
      <input
        ref={input}
        placeholder={hint}
        aria-invalid={faultyField.value === name}
        onChange={({ currentTarget }) => set({ [name]: currentTarget.value.trim() })}
      />
    </label>
  );
}

export function SelectField({ name, choices }: { name: string; choices: Choices }): VNode {
  const [chosen = ''] = params(name);
  return (
    <label class="field">
      {FIELD_LABELS[name]}
      <select value={chosen} onChange={({ currentTarget }) => set({ [name]: currentTarget.value })}>
        {[...choices, ...(choices.has(chosen) ? [] : [[chosen, chosen]])].map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

interface ListProps {
  readonly name: string;
  readonly choices: Choices;
  /** What it means that none is chosen. */
  readonly none?: string;
  readonly chosen?: readonly string[];
  readonly changesFor?: (chosen: readonly string[]) => Changes;
}

/** A menu of check boxes. */
export function ListField(props: ListProps): VNode {
  const { name, choices, none = 'all', chosen = params(name) } = props;
  const choose = (values: readonly string[]): void =>
    set(props.changesFor?.(values) ?? { [name]: values });
  const [search, setSearch] = useState('');
  const all = [...chosen.filter((one) => !choices.has(one)).map((one) => [one, one]), ...choices];
  const found = all.filter((entry) => entry.join(' ').toLowerCase().includes(search.toLowerCase()));
  const summary =
    chosen.length > 1 ? `${chosen.length} chosen` : (choices.get(chosen[0]) ?? chosen[0] ?? none);
  return (
    <Menu
      class={chosen.length > 0 ? 'set' : ''}
      summary={
        <>
          <span class="label">{FIELD_LABELS[name]}</span> <span class="value">{summary}</span>
        </>
      }
    >
      {all.length > MOST_WITHOUT_SEARCH && (
        <input
          type="search"
          placeholder="Search"
          aria-label={`Search in ${FIELD_LABELS[name]}`}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
      )}
      <fieldset aria-label={FIELD_LABELS[name]}>
        {found.slice(0, MOST_SHOWN).map(([value, text]) => (
          <label key={value}>
            <input
              type="checkbox"
              checked={chosen.includes(value)}
              onChange={() =>
                choose(
                  chosen.includes(value)
                    ? chosen.filter((one) => one !== value)
                    : [...chosen, value],
                )
              }
            />
            {text}
          </label>
        ))}
      </fieldset>
      {found.length === 0 && <p class="small">There is none.</p>}
      {found.length > MOST_SHOWN && (
        <p class="small">Search to see the other {formatCount(found.length - MOST_SHOWN)}.</p>
      )}
      {chosen.length > 0 && (
        <button type="button" class="link" onClick={() => choose([])}>
          Clear
        </button>
      )}
    </Menu>
  );
}
