// Metropolis sweeps on a quadratic form, as `Sweep` makes them. This file is AssemblyScript.

const MOST_BITS: i32 = 65536;
const TOLERANCE_BITS: i32 = 11;

/** A variable is its gain, and then what a flip adds to it, 1 or −1: two f64. */
const VARIABLES: usize = memory.data(16 * MOST_BITS, 16);
/** For each variable, the address of its first link. A link is its partner's address, and an f64 weight. */
const STARTS: usize = memory.data(4 * MOST_BITS + 4, 16);
const LINK_BYTES: i32 = 12;
/** The point that the gains belong to, and the one that the caller reads and writes. */
const POINT: usize = memory.data(MOST_BITS / 8, 16);
const SHOWN: usize = memory.data(MOST_BITS / 8, 16);
const TOLERANCES: usize = memory.data(8 << TOLERANCE_BITS, 16);
/** Of the last sweep, as f64: its flips, their gain, the losses among them, and the largest loss. */
const OUTCOME: usize = memory.data(32, 16);

let nextLink: usize = 0;

export function shownAddress(): usize {
  return SHOWN;
}

export function tolerancesAddress(): usize {
  return TOLERANCES;
}

export function outcomeAddress(): usize {
  return OUTCOME;
}

/** Begins a form, at the point of all zeros. The memory must have room for its links. */
export function clear(): void {
  nextLink = __heap_base;
  memory.fill(POINT, 0, MOST_BITS / 8);
  store<usize>(STARTS, nextLink);
}

export function addLink(partner: i32, weight: f64): void {
  store<usize>(nextLink, VARIABLES + (partner << 4));
  f64.store(nextLink, weight, 4);
  nextLink += LINK_BYTES;
}

/** Variables come in order, each after its links. */
export function addVariable(bit: i32, linear: f64): void {
  f64.store(bit << 4, linear, VARIABLES);
  f64.store(bit << 4, 1, VARIABLES + 8);
  store<usize>(bit << 2, nextLink, STARTS + 4);
}

function flip(bit: i32): void {
  const step = f64.load(bit << 4, VARIABLES + 8);
  f64.store(bit << 4, -f64.load(bit << 4, VARIABLES), VARIABLES);
  f64.store(bit << 4, -step, VARIABLES + 8);
  i32.store8(bit >>> 3, i32.load8_u(bit >>> 3, POINT) ^ (1 << (bit & 7)), POINT);
  const end = load<usize>(bit << 2, STARTS + 4);
  let link = load<usize>(bit << 2, STARTS);
  // V8 checks its stack at each turn of a loop, so a turn does two links.
  for (; link + LINK_BYTES < end; link += 2 * LINK_BYTES) {
    inline.always(follow(link, step));
    inline.always(follow(link + LINK_BYTES, step));
  }
  if (link < end) inline.always(follow(link, step));
}

function follow(link: usize, step: f64): void {
  const partner = load<usize>(link);
  f64.store(partner, f64.load(partner) + step * f64.load(link, 4) * f64.load(partner, 8));
}

function goToShown(bytes: i32): void {
  for (let at = 0; at < bytes; at += 4) {
    for (let rest = i32.load(at, SHOWN) ^ i32.load(at, POINT); rest !== 0; rest &= rest - 1) {
      flip(8 * at + ctz(rest));
    }
  }
}

/**
 * Sweeps the shown point from the bit `from` on. It stops before a flip that would make more than
 * `mostFlips`, or a total gain above `mostGain`, and returns that bit. Otherwise it returns `dim`.
 */
export function sweep(
  dim: i32,
  from: i32,
  temperature: f64,
  offset: u32,
  stride: u32,
  mostFlips: i32,
  mostGain: f64,
): i32 {
  const bytes = ((dim + 31) >>> 5) << 2;
  goToShown(bytes);
  let flips = 0;
  let total: f64 = 0;
  let losses = 0;
  let leastGain = f64x2.splat(0);
  let bit = from;
  for (let hash = offset + u32(from) * stride; bit < dim; bit++, hash += stride) {
    const gain = f64.load(bit << 4, VARIABLES);
    const tolerance = f64.load((hash >>> (32 - TOLERANCE_BITS)) << 3, TOLERANCES);
    if (gain + temperature * tolerance < 0) continue;
    if (flips === mostFlips || total + gain > mostGain) break;
    flips++;
    total += gain;
    losses += i32(gain < 0);
    leastGain = f64x2.pmin(leastGain, f64x2.splat(gain));
    inline.always(flip(bit));
  }
  memory.copy(SHOWN, POINT, bytes);
  f64.store(OUTCOME, flips);
  f64.store(OUTCOME, total, 8);
  f64.store(OUTCOME, losses, 16);
  f64.store(OUTCOME, -f64x2.extract_lane(leastGain, 0), 24);
  return bit;
}
