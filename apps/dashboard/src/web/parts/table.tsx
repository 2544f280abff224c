import { type Column, sortRows, type Table, textColumns } from '@octs/report';
import type { ComponentChildren, VNode } from 'preact';
import { change, countParam, param } from '../address.ts';
import { Pager } from './controls.tsx';
import { shownSpan } from './numbers.ts';

const PAGE_ROWS = 100;

type Row = Table['rows'][number];

interface Props<Own extends Row> {
  readonly label: string;
  readonly columns: readonly Column[];
  readonly rows: readonly Own[];
  /** Begins the names of its parameters `sort` and `offset`, where a page has several tables. */
  readonly id?: string;
  /** By a column's key, what it shows in place of the value that it sorts by. */
  readonly show?: Readonly<Record<string, (row: Own) => ComponentChildren>>;
  /** Tells a row apart, so that it keeps its elements when rows move. */
  readonly keyOf?: (row: Own) => string;
  readonly unsorted?: readonly string[];
  /** The rows are one page of a list that the server has sorted. */
  readonly isPage?: boolean;
  readonly class?: string;
}

/** A table that sorts by any column and comes in pages, both by the address. */
export function DataTable<Own extends Row>(props: Props<Own>): VNode {
  const { label, id = '', show = {}, keyOf, unsorted = [], isPage } = props;
  const [sortName, offsetName] = id ? [`${id}Sort`, `${id}Offset`] : ['sort', 'offset'];
  const columns = props.columns.filter(({ dataOnly }) => !dataOnly);
  const sort = param(sortName) ?? '';
  const sorted = columns.find(({ key }) => key === sort.replace(/^-/, ''));
  const all = (sorted && !isPage ? sortRows(props, sort) : props.rows) as readonly Own[];
  const lastPage = PAGE_ROWS * Math.max(0, Math.ceil(all.length / PAGE_ROWS) - 1);
  const first = isPage ? 0 : Math.min(countParam(offsetName, 0), lastPage);
  const rows = all.slice(first, first + PAGE_ROWS);
  const texts = textColumns({ columns, rows });
  const divider = sorted ? undefined : props.columns.find(({ divides }) => divides)?.key;

  function heading({ key }: Column, at: number): VNode {
    const { title, align } = texts[at];
    const order = key !== sorted?.key ? undefined : sort === key ? 'ascending' : 'descending';
    const next = { ascending: `-${key}`, descending: undefined, none: key }[order ?? 'none'];
    return (
      <th key={key} scope="col" class={align} aria-sort={order}>
        {unsorted.includes(key) || !title ? (
          title || <span class="unseen">{key}</span>
        ) : (
          <button
            type="button"
            onClick={() => change({ [sortName]: next, [offsetName]: undefined })}
          >
            {title}
          </button>
        )}
      </th>
    );
  }

  return (
    <div data-results>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keys must be able to scroll it. */}
      <section class={`scroll ${props.class ?? ''}`} aria-label={label} tabIndex={0}>
        <table aria-label={label}>
          <thead>
            <tr>{columns.map(heading)}</tr>
          </thead>
          <tbody>
            {rows.map((row, i) => (
              <tr
                key={keyOf?.(row) ?? i}
                class={
                  divider && i > 0 && row[divider] !== rows[i - 1][divider] ? 'divided' : undefined
                }
              >
                {columns.map(({ key }, at) => (
                  <td
                    key={key}
                    data-title={texts[at].title}
                    class={texts[at].isBold(i) ? `${texts[at].align} bold` : texts[at].align}
                  >
                    {Object.hasOwn(show, key)
                      ? show[key](row)
                      : texts[at].text(i).replace(/^-$/, '–')}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
      {all.length > PAGE_ROWS && (
        <Pager
          label={label}
          text={`Rows ${shownSpan(first, PAGE_ROWS, all.length)}`}
          previous={first > 0 && { [offsetName]: Math.max(0, first - PAGE_ROWS) }}
          next={first < lastPage && { [offsetName]: first + PAGE_ROWS }}
        />
      )}
    </div>
  );
}
