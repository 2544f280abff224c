import { createGunzip, gunzipSync } from 'node:zlib';
import type { Plan, PlannedCell } from '@octs/experiment';

/** About 2,000 cells. */
const LARGE_FROM_BYTES = 1 << 16;
/** Bounds the table of equal parts, in a plan where few are equal. */
const MOST_PARTS = 20_000;

const HEAD = /^\{"format":1,"cells":\[(?=\{"cell":")/;
/** It occurs only between two cells: a string would have its quotes escaped. */
const BETWEEN_CELLS = '},{"cell":"';

/**
 * The plan in a file of `packPlan`. A large one is parsed a few cells at a time, and its cells share
 * their equal parts, so that neither its text nor 100,000 copies of a spec are in memory.
 */
export async function unpackPlan(packed: Uint8Array): Promise<Plan> {
  const large = packed.length >= LARGE_FROM_BYTES && (await unpackInPieces(packed));
  return large || JSON.parse(gunzipSync(packed).toString());
}

/** Undefined for a plan that begins in another way. */
async function unpackInPieces(packed: Uint8Array): Promise<Plan | undefined> {
  const share = sharing();
  const cells: PlannedCell[] = [];
  let rest: string | undefined;
  for await (const text of createGunzip({ chunkSize: 1 << 15 })
    .end(packed)
    .setEncoding('utf8')) {
    if (rest === undefined && !HEAD.test(text)) return undefined;
    const all: string = rest === undefined ? text.replace(HEAD, '') : rest + text;
    const end = all.lastIndexOf(BETWEEN_CELLS) + 1;
    for (const cell of JSON.parse(`[${all.slice(0, end)}]`)) cells.push(share(cell));
    rest = end > 0 ? all.slice(end + 1) : all;
  }
  const last: Plan = JSON.parse(`{"format":1,"cells":[${rest}`);
  return { ...last, cells: cells.concat(last.cells) };
}

/** Replaces each part of a cell, and of its spec, by the first equal one. */
function sharing(): (cell: PlannedCell) => PlannedCell {
  const parts = new Map<string, unknown>();
  const shareIn = (owner: Record<string, unknown>): void => {
    for (const key in owner) {
      const part = owner[key];
      if (typeof part !== 'object' || part === null) continue;
      if (key === 'spec') shareIn(part as Record<string, unknown>);
      else {
        const text = JSON.stringify(part);
        if (parts.has(text)) owner[key] = parts.get(text);
        else parts.set(text, part);
      }
    }
  };
  return (cell) => {
    if (parts.size > MOST_PARTS) parts.clear();
    shareIn(cell as unknown as Record<string, unknown>);
    return cell;
  };
}
