import type { AnalysisInfo } from '@octs/library';
import type { Table } from '@octs/report';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { countParam, param } from '../address.ts';
import { Downloads } from '../farm/downloads.tsx';
import { Loaded } from '../farm/loaded.tsx';
import { Chart } from '../figures/chart.tsx';
import { currentView } from '../figures/view.ts';
import { urlOf } from '../live/request.ts';
import { useAnswer } from '../live/use-answer.ts';
import { PagePager } from '../parts/controls.tsx';
import { Notes } from '../parts/notes.tsx';
import { DataTable } from '../parts/table.tsx';
import { cellHref, chosenRuns, fieldValues, measureFields, seriesHref } from './selection.ts';
import type { FieldName, View } from './view.ts';

/** Every analysis of the registry has this view. */
export function analysisView({ name, title, about, options }: AnalysisInfo): View {
  const fields = (): FieldName[] => [
    'at',
    'by',
    ...options.flatMap((option) =>
      option === 'measure' ? measureFields() : [option as FieldName],
    ),
  ];
  const Body = (): VNode => (
    <>
      <p class="small">{about}.</p>
      <Analysis analysis={name} label={title} fields={fields()} page={countParam('page', 1)} />
    </>
  );
  return { name, title, fields, Body };
}

interface Props {
  readonly analysis: string;
  readonly fields: readonly FieldName[];
  /** Of its table. Without one it shows only its figures. */
  readonly label?: string;
  /** Without it, only the first page shows, and the table leaves `sort` to another. */
  readonly page?: number;
}

export function Analysis({ analysis, label, fields, page }: Props): VNode {
  const input = { ...chosenRuns(), ...fieldValues(fields), analysis, page };
  // The page sorts a whole table itself. Of a longer one, the server gives the first rows in that order.
  const [isLong, setLong] = useState(false);
  const sort = page === undefined ? undefined : param('sort');
  const answer = useAnswer('GET /api/figures', { ...input, sort: isLong ? sort : undefined });
  if (answer.data && answer.data.partial !== isLong) setLong(answer.data.partial);
  return (
    <Loaded answer={answer} waiting="Reading every run…" isQuiet={page === undefined}>
      {({ figures, table, notes, pages }) => (
        <>
          {label && <Notes notes={notes} />}
          {figures.map((figure, at) => (
            <Chart
              key={`${at} ${figure.title}`}
              figure={figure}
              linkTo={analysis === 'sweep' ? seriesHref : undefined}
              downloads={
                <Downloads
                  of="figure"
                  urlFor={(format) =>
                    urlOf('GET /api/download', { ...input, ...currentView(), figure: at, format })
                  }
                />
              }
            />
          ))}
          {page && <PagePager page={page} pages={pages} />}
          {!page && pages > 1 && <p class="small">The tab of this analysis has more figures.</p>}
          {label && table.rows.length > 0 && (
            <>
              <div class="toolbar">
                <Downloads
                  of="table"
                  urlFor={(format) => urlOf('GET /api/download', { ...input, sort, format })}
                />
              </div>
              <DataTable
                label={label}
                id={page ? undefined : analysis}
                {...table}
                show={page ? links(table) : {}}
              />
            </>
          )}
          {table.rows.length + figures.length === 0 && <p>These runs give nothing to show here.</p>}
        </>
      )}
    </Loaded>
  );
}

type Row = Readonly<Record<string, unknown>>;

/** In a table with a row for each cell, the solver leads to that cell. */
function links({ columns }: Table): Record<string, (row: Row) => VNode> {
  const solver = columns.find(({ key }) => key === 'solver');
  if (!solver || !columns.some(({ key }) => key === 'cell')) return {};
  const names = new Map(Object.entries(solver.names ?? {}));
  return {
    solver: (row) => (
      <a href={cellHref(String(row.cell))}>{names.get(String(row.solver)) ?? String(row.solver)}</a>
    ),
  };
}
