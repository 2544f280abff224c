import { counted, formatCount } from '@octs/core';
import type { Standings } from '@octs/library';
import type { Column } from '@octs/report';
import type { VNode } from 'preact';
import { Notes } from './notes.tsx';
import { shownNumber } from './numbers.ts';
import { DataTable } from './table.tsx';

type Entry = NonNullable<Standings['rows'][number]['entries'][number]>;

const MOST_RANKED = 8;
const MEASURES = {
  value: 'mean best value',
  ert: 'expected running time',
  aocc: 'mean area over the convergence curve',
};

interface Props {
  readonly standings: Standings;
  /** The address of an entry's cells. */
  readonly linkTo?: (cells: readonly string[]) => string;
}

export function StandingsView({ standings, linkTo }: Props): VNode {
  const { verdicts, solvers, unfinished, notes, measure, at } = standings;
  return (
    <>
      {at && <p>Every run is read at the checkpoint {at}.</p>}
      {verdicts.map((verdict) => (
        <Verdict key={verdict.conditions} verdict={verdict} unfinished={unfinished} />
      ))}
      {verdicts.length === 0 && (
        <p class="card">
          {solvers.length < 2
            ? 'These runs have one solver, so there is nobody to compare it with.'
            : unfinished > 0
              ? 'Nobody leads yet: no problem has finished runs of every solver.'
              : 'Nobody is ranked, because no problem has finished runs of every solver. Choose solvers that ran on the same problems.'}
        </p>
      )}
      <Notes notes={notes} />
      <h2>Solvers by problem</h2>
      <p class="small">
        Each tile has the {MEASURES[measure]}. A stronger colour is a better rank in its row, and
        the best is bold.
      </p>
      <HeatMap standings={standings} linkTo={linkTo} />
    </>
  );
}

function Verdict({
  verdict,
  unfinished,
}: {
  verdict: Standings['verdicts'][number];
  unfinished: number;
}): VNode {
  const { conditions, headline, details, significant, ranking } = verdict;
  const others = ranking.length - MOST_RANKED;
  return (
    <div class="card verdict">
      <div>
        {conditions && <p class="small">With {conditions}</p>}
        <h2>{headline}</h2>
        <p>
          <span class={significant ? 'badge good' : 'badge'}>
            {significant ? 'Significant' : 'Not significant'}
          </span>{' '}
          {unfinished > 0 && <span class="badge">So far: {counted(unfinished, 'run')} to go</span>}
        </p>
        {details.map((sentence, at) => (
          <p key={at}>{sentence}</p>
        ))}
      </div>
      <div>
        <p class="small">Mean rank: 1 is best</p>
        <ol class="ranking">
          {ranking.slice(0, MOST_RANKED).map(({ solver, name, rank }) => (
            <li key={solver}>
              <span class="name">{name}</span>
              <span class="bar">
                <span
                  class="ranked"
                  style={{ width: `${100 * (1 - (rank - 1) / ranking.length)}%` }}
                />
              </span>
              {rank.toFixed(2)}
            </li>
          ))}
        </ol>
        {others > 0 && <p class="small">and {formatCount(others)} more, in the tab Ranks</p>}
      </div>
    </div>
  );
}

function HeatMap({ standings: { rows, solvers, measure }, linkTo }: Props): VNode {
  const keyOf = (at: number): string => `rank of ${solvers[at].solver}`;
  const columns: Column[] = [
    { key: 'problem', title: 'Problem' },
    { key: 'dim', title: 'd' },
    { key: 'conditions', title: 'With', dataOnly: rows.every(({ conditions }) => !conditions) },
    ...solvers.map(({ name }, at) => ({ key: keyOf(at), title: name })),
  ];
  const flat = rows.map(({ name, dim, conditions, sense, entries }, at) => ({
    ...Object.fromEntries(entries.map((entry, i) => [keyOf(i), entry?.rank ?? null])),
    problem: sense === 'min' && measure === 'value' ? `${name} (lower is better)` : name,
    dim,
    conditions,
    at,
  }));
  const tiles = solvers.map((_, i) => [
    keyOf(i),
    ({ at }: { at: number }) => {
      const { entries } = rows[at];
      const entry = entries[i];
      return entry && <Tile entry={entry} row={entries} href={linkTo?.(entry.cells)} />;
    },
  ]);
  return (
    <DataTable
      label="Heat map"
      class="heat"
      columns={columns}
      rows={flat}
      keyOf={({ at }) => String(at)}
      show={{ ...Object.fromEntries(tiles), problem: ({ problem }) => <span>{problem}</span> }}
    />
  );
}

interface TileProps {
  readonly entry: Entry;
  readonly row: ReadonlyArray<Entry | null>;
  readonly href?: string;
}

/** With four digits, or as many more as tell the values of its row apart. */
function shownAmong(value: number, row: TileProps['row']): string {
  const values = row.flatMap((entry) => entry?.value ?? []);
  const distinct = new Set(values.map(shownNumber)).size;
  const rounded = (one: number, digits: number): string =>
    shownNumber(Math.abs(one) >= 10 ** digits ? Math.round(one) : Number(one.toPrecision(digits)));
  const digits = [4, 5].find(
    (some) => new Set(values.map((one) => rounded(one, some))).size === distinct,
  );
  return digits ? rounded(value, digits) : shownNumber(value);
}

function Tile({ entry, row, href }: TileProps): VNode {
  const { value, rank, runs, failed, unfinished, infeasible } = entry;
  const ranks = row.flatMap((one) => one?.rank ?? []);
  const [best, worst] = [Math.min(...ranks), Math.max(...ranks)];
  const heat = rank === null ? 0 : best === worst ? 0.6 : (worst - rank) / (worst - best);
  const place =
    rank && `Rank ${ranks.filter((other) => other < rank).length + 1} of ${ranks.length}`;
  const Tag = href ? 'a' : 'span';
  return (
    <Tag
      class={rank === best ? 'tile bold' : 'tile'}
      href={href}
      title={place ? `${place}, from ${counted(runs, 'run')}: ${value ?? 'no success'}` : undefined}
      style={{ '--heat': heat }}
    >
      {value !== null ? shownAmong(value, row) : runs > 0 ? 'never' : '–'}
      {unfinished > 0 && (
        <small>{`${formatCount(runs)} of ${formatCount(runs + failed + unfinished)} done`}</small>
      )}
      {failed > 0 && <small class="flag">{formatCount(failed)} failed</small>}
      {infeasible > 0 && <small class="flag">{formatCount(infeasible)} infeasible</small>}
    </Tag>
  );
}
