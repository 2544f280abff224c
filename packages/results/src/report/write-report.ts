import { InputError } from '@octs/core';
import { countRuns, type PlannedCell } from '@octs/experiment';
import type { Names, ReportFolder } from '@octs/report';
import {
  fileStem,
  formatNotes,
  labelledTable,
  missingCharacters,
  writeManifest,
  writeMethods,
  writePicture,
  writeTable,
} from '@octs/report';
import { findExperiment, type Store } from '@octs/store';
import { analyse } from '../analyse.ts';
import { findAnalysis } from '../analyses/registry.ts';
import { selectForAnalysis } from '../select-cells.ts';
import type { Choice } from '../study.ts';
import { curvePictures } from './curves.ts';
import { methodsParagraph } from './methods-paragraph.ts';
import { provenanceOf, RecordTally } from './provenance.ts';
import { reportCommand } from './report-command.ts';
import type { WriteReportOptions } from './report-options.ts';
import type { TestName } from './statistical-tests.ts';

export interface Report {
  /** The paths of all that was written. */
  readonly files: readonly string[];
  /** What the user must know before publishing it. */
  readonly notes: readonly string[];
}

const TABLE_STEM = 'summary';
const METHODS_STEM = 'methods';

/** Writes a figure for each problem of some experiments, a summary table, methods and a manifest. */
export async function writeReport(
  store: Store,
  chosen: readonly string[],
  folder: ReportFolder,
  options: WriteReportOptions = {},
): Promise<Report & { readonly cells: readonly PlannedCell[] }> {
  const { cells, names } = await selectForAnalysis(store, chosen, options);
  const { labels } = names;
  const { at, by } = options;
  const { table, notes } = await analyse(store, cells, await findAnalysis('summary'), {
    at,
    by,
    names,
  });
  const recorded = table.rows.reduce((sum, { runs }) => sum + Number(runs), 0);
  if (recorded === 0) {
    throw new InputError(
      'none of these runs has finished, so there is nothing to draw.',
      'nothing-finished',
    );
  }

  const files = await writeTable(folder, TABLE_STEM, labelledTable(table, cells, labels));
  const stems = new Set([TABLE_STEM]);
  const stemFor = (text: string): string => {
    const stem = fileStem(text, stems);
    stems.add(stem);
    return stem;
  };
  const tally = new RecordTally();
  const onRecord = tally.add.bind(tally);
  for await (const picture of curvePictures(store, cells, { ...options, names, onRecord })) {
    files.push(...(await writePicture(folder, stemFor(picture.name), picture, options)));
  }
  const allNotes = new Set(notes);
  const used = new Set<TestName>();
  const choices = new Map<Choice, string>();
  for (const name of options.analyses?.filter((one) => one !== 'summary') ?? []) {
    const analysis = await analyse(store, cells, await findAnalysis(name), {
      ...options,
      labels,
      names,
      namesInNotes: true,
    });
    files.push(
      ...(await writeTable(
        folder,
        stemFor(name === 'table' ? name : `${name}-table`),
        analysis.table,
      )),
    );
    for (const picture of analysis.pictures) {
      files.push(...(await writePicture(folder, stemFor(picture.name), picture, options)));
    }
    for (const note of analysis.notes) allNotes.add(note);
    for (const test of analysis.tests ?? []) used.add(test);
    for (const [choice, text] of analysis.choices ?? []) choices.set(choice, text);
  }

  const command = reportCommand([...new Set(chosen)], options);
  const provenance = provenanceOf(tally, cells, { names, used, command });
  const infeasible = table.rows.reduce((sum, row) => sum + Number(row.infeasible ?? 0), 0);
  const paragraph = methodsParagraph(cells, provenance, {
    ...options,
    labels,
    infeasible,
    choices,
  });
  files.push(...(await writeMethods(folder, METHODS_STEM, { ...provenance, paragraph })));

  const experiments = await Promise.all([...new Set(chosen)].map((n) => findExperiment(store, n)));
  const runs = { planned: countRuns(cells), recorded };
  files.push(await writeManifest(folder, { experiments, runs, options, provenance }));
  return { cells, files, notes: [...allNotes, ...fontNotes(cells, names)] };
}

function fontNotes(cells: readonly PlannedCell[], names: Names): string[] {
  const shown = cells.flatMap((cell) => [names.of('solver', cell), names.of('problem', cell)]);
  const text = [...new Set(shown)].map((name) => name.text).join(' ');
  const notes = formatNotes({ columns: [{ key: 'text' }], rows: [{ text }] }, 'tex');
  const missing = missingCharacters(text).slice(0, 20).join(' ');
  return missing ? [...notes, `The fonts lack ${missing}, which only an SVG can show.`] : notes;
}
