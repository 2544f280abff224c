import type { VNode } from 'preact';
import { flagParam, hrefTo, param, params } from '../address.ts';
import { type Choices, ListField, SelectField, TextField } from '../farm/field.tsx';
import { FIELD_LABELS } from '../fields.ts';
import { experiments } from '../live/farm-state.ts';
import { useAnswer } from '../live/use-answer.ts';
import { STATES } from './runs.tsx';
import type { FieldName } from './view.ts';

const choicesOf = (values: readonly string[]): Choices => new Map(values.map((one) => [one, one]));

const FIELDS: Readonly<Record<FieldName, (solvers: Choices) => VNode>> = {
  state: () => <ListField name="state" choices={STATES} />,
  at: () => <TextField name="at" hint="1000, 2s…" />,
  by: () => <TextField name="by" hint="dim, rate…" />,
  target: () => <TextField name="target" hint="optimum" />,
  range: () => <TextField name="range" hint="low,high" />,
  yRange: () => <TextField name="yRange" hint="low,high" />,
  measure: () => (
    <SelectField
      name="measure"
      choices={new Map(Object.entries({ '': 'best value', ert: 'ERT', aocc: 'AOCC' }))}
    />
  ),
  against: (solvers) => (
    <SelectField name="against" choices={new Map([['', 'default'], ...solvers])} />
  ),
};

/** The filters, whose lists hold what any of the compared experiments has, and then a view's own fields. */
export function Filters({ fields }: { readonly fields: readonly FieldName[] }): VNode {
  const [own, ...rivals] = params('name');
  const { data } = useAnswer('GET /api/choices', { name: params('name') });
  const listOf = (role: 'solvers' | 'problems'): Choices =>
    new Map(data?.[role].map(({ spec, name }) => [spec, name]));
  const others = (experiments.value ?? []).map(({ name }) => name).filter((name) => name !== own);
  // An entry of a list stands for itself alone, and not for its variants.
  const exactly = (name: string, other: string) => (chosen: readonly string[]) => ({
    [name]: chosen,
    exact: chosen.length + params(other).length > 0 || undefined,
  });
  const hasVariants = params('solver').length + params('problem').length > 0 && !flagParam('exact');
  const isSet = Object.keys(FIELD_LABELS).some((name) => name !== 'name' && param(name));
  return (
    <search class="filters" aria-label="Filters">
      <ListField
        name="solver"
        choices={listOf('solvers')}
        changesFor={exactly('solver', 'problem')}
      />
      <ListField
        name="problem"
        choices={listOf('problems')}
        changesFor={exactly('problem', 'solver')}
      />
      <ListField name="dims" choices={choicesOf(data?.dims.map(String) ?? [])} />
      <ListField
        name="name"
        none="nothing"
        choices={choicesOf(others)}
        chosen={rivals}
        changesFor={(chosen) => ({ name: [own, ...chosen] })}
      />
      <TextField name="seeds" hint="all" />
      {fields.map((name) => (
        <span key={name}>{FIELDS[name](listOf('solvers'))}</span>
      ))}
      {hasVariants && <span class="small">With their variants</span>}
      {isSet && (
        <a href={hrefTo('/experiment', { name: params('name'), analysis: param('analysis') })}>
          Clear all
        </a>
      )}
    </search>
  );
}
