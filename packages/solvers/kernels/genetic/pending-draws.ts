// Members that are drawn, but not yet moved. They lie far apart, and a short loop over many lets
// their cache misses overlap. None stays pending from one call to the next. This file is AssemblyScript.

const ROOM: i32 = 32;
/** Pairs of addresses: a drawn member, and the last of those left in its band. */
const PAIRS: usize = memory.data(8 * ROOM, 8);

let count = 0;
let target: usize = 0;
let memberBytes: usize = 0;

/** The drawn members will be copied in a row, from `first` on. */
export function startMoves(first: usize, bytesEach: usize): void {
  target = first;
  memberBytes = bytesEach;
}

export function postponeMove(member: usize, last: usize): void {
  store<usize>(8 * count, member, PAIRS);
  store<usize>(8 * count, last, PAIRS + 4);
  if (++count === ROOM) makeMoves();
}

/** Copies each drawn member out, and exchanges it with the last. */
export function makeMoves(): void {
  const bytes = memberBytes;
  let to = target;
  for (let i = 0, end = count; i < end; i++, to += bytes) {
    const member = load<usize>(8 * i, PAIRS);
    const last = load<usize>(8 * i, PAIRS + 4);
    let at: usize = 0;
    do {
      const bits = v128.load(member + at);
      v128.store(member + at, v128.load(last + at));
      v128.store(last + at, bits);
      v128.store(to + at, bits);
      at += 16;
    } while (at < bytes);
  }
  target = to;
  count = 0;
}
