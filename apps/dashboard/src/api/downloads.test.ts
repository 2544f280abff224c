import { describe, expect, test } from 'vitest';
import { cell, farmWith } from '../../../../packages/results/src/testing/hand-made.ts';
import { handMade, range, served } from '../testing/served.ts';

describe('downloads', () => {
  const expectFile = ({ status, headers, text }, name, type, content) => {
    expect([status, headers['content-type']]).toEqual([200, expect.stringContaining(type)]);
    expect(headers['content-disposition']).toBe(`attachment; filename="${name}"`);
    expect(text).toMatch(content);
  };

  test.each([
    ['', 'text/csv', /^solver,problems,vs rls,vs sa\nrls,1,,0\nsa,1,1,\n$/],
    ['json', 'application/json', '{"solver":"sa","problems":1,"vs rls":1,"vs sa":null}'],
    ['md', 'text/markdown', /^\| *sa *\| *1 *\| *1 *\|/m],
    ['tex', 'application/x-tex', /\\begin\{tabular\}.*sa *& *1 *& *1 *&/s],
  ])('a table in the format %j', async (format, type, content) => {
    const answer = await (await handMade()).ask(
      `/api/download?name=e&analysis=wins&format=${format}`,
    );
    expectFile(answer, `e-wins.${format || 'csv'}`, type, content);
  });

  test.each([
    ['svg', 'image/svg+xml', /<svg.*<\/svg>\s*$/s],
    ['png', 'image/png', /^.PNG\r\n/],
    ['pdf', 'application/pdf', /^%PDF-.*%%EOF\s*$/s],
    ['csv', 'text/csv', /^[^\n]+,[^\n]+\n.*\bsa\b/s],
  ])("the curves, an analysis's figure and a trace as %s", async (format, type, content) => {
    const { ask, ok } = await handMade();
    const [{ id }] = (await ok('runs?name=e&solver=sa')).runs;
    for (const [route, stem] of [
      ['download?name=e&figure=0', 'e-curves'],
      ['download?name=e&figure=0&analysis=ranks', 'e-ranks'],
      [`run?name=e&id=${id}`, id],
    ]) {
      expectFile(await ask(`/api/${route}&format=${format}`), `${stem}.${format}`, type, content);
    }
  });
});

describe('a preview says what it leaves out, and a download has it all', () => {
  const WHOLE = 'A download leaves nothing out.';

  test('nothing', async () => {
    expect((await (await handMade()).ok('analysis?name=e')).notes).toEqual([]);
  });

  test('rows', async () => {
    const { ok, ask } = await served(await farmWith([cell('rls', 'gain', range(301))]));
    const query = 'name=e&analysis=summary&by=seed';
    const { table, notes } = await ok(`analysis?${query}`);
    expect(table.rows.map(({ mean }) => mean)).toEqual(range(300));
    expect(notes).toEqual(['Shows 300 of 301 rows. Filter to see others.', WHOLE]);
    expect((await ask(`/api/download?${query}&format=json`)).json).toHaveLength(301);
  });

  test('panels', async () => {
    const cells = range(13).map((i) => cell('rls', `gain${100 + i}`, [i]));
    const { ok, ask } = await served(await farmWith(cells));
    const titlesIn = (svg) => new Set(svg.match(/gain\d+/g)).size;
    const { figures, notes } = await ok('analysis?name=e');
    expect(titlesIn(figures[0].svg)).toBe(12);
    expect(notes).toEqual(['Shows 12 of 13 panels. Filter to see others.', WHOLE]);
    expect(titlesIn((await ask('/api/download?name=e&figure=0')).text)).toBe(13);
  });

  test('figures', async () => {
    const cells = ['rls', 'sa'].map((solver) => cell(solver, 'gain', range(7)));
    const { ok, ask } = await served(await farmWith(cells));
    const query = 'name=e&analysis=ranks&by=seed';
    const { figures, notes } = await ok(`analysis?${query}`);
    expect(figures).toHaveLength(6);
    expect(notes).toContain('Shows 6 of 7 figures. Filter to see others.');
    expect((await ask(`/api/download?${query}&figure=6`)).text).toContain('seed = 7');
  });

  test('seeds, in the curves alone', async () => {
    const { ok, ask } = await served(await farmWith([cell('rls', 'gain', range(5001))]));
    expect(await ok('analysis?name=e&analysis=summary&at=5')).toMatchObject({
      table: { rows: [{ max: 5001 }] },
      notes: [],
    });
    expect((await ok('analysis?name=e')).notes).toEqual([
      'Uses the first 5,000 seeds of each cell.',
      WHOLE,
    ]);
    expect((await ask('/api/download?name=e&figure=0')).text).toContain('Mean of 5,001 runs');
  });
});

test('a long table is sorted before it is cut', async () => {
  const { ok } = await served(await farmWith([cell('rls', 'gain', range(2001))]));
  const { table, partial, notes } = await ok('figures?name=e&analysis=summary&by=seed&sort=-mean');
  expect([table.rows.length, table.rows[0].mean, partial]).toEqual([2000, 2001, true]);
  expect(notes).toEqual(['Shows 2,000 of 2,001 rows. Filter to see others.']);
});
