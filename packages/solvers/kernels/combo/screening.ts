// A best-first search among candidates. Each has a rough upper bound on every pair's term of its
// score. Only the highest candidate has a term tightened, so most never need a solve.

import { improvementBound } from './improvement';
import { Neighbourhood } from './neighbourhood';
import { dim, width } from './observations';
import { copyPoint, flip, STAGED } from './points';
import { pairAt, pairCount } from './processes';
import { Ranking } from './ranking';
import { both, mul, sub, sumOfLanes } from './vectors';

const TIGHT: f64 = -1;

let best: f64 = 0;
/** The pair whose second process is only padding, or −1. */
let halfPair = -1;
let candidates: usize = 0;
let count = 0;
/** Whether candidate i is the neighbour in variable i of the neighbourhoods' centre. */
let areNeighbours = false;
let neighbourhoods: usize = 0;
/** For each candidate and pair, two doubles: the bound, and a guess at how loose it is, or `TIGHT`. */
let terms: usize = 0;
let ranking = changetype<Ranking>(0);

export function startScreening(capacity: i32, processes: i32, bestValue: f64): void {
  best = bestValue;
  halfPair = processes & 1 ? pairCount - 1 : -1;
  candidates = heap.alloc(4 * width * capacity + 4);
  count = 0;
  areNeighbours = false;
  terms = heap.alloc(16 * pairCount * capacity);
  ranking = new Ranking(capacity);
  neighbourhoods = heap.alloc(4 * pairCount);
  for (let pair = 0; pair < pairCount; pair++) {
    store<Neighbourhood>(neighbourhoods + 4 * pair, new Neighbourhood(pairAt(pair)));
  }
}

export function addCandidate(): void {
  copyPoint(STAGED, candidateAt(count++), width);
}

export function boundCandidates(index: i32, from: i32, to: i32): void {
  const pair = pairAt(index);
  for (let candidate = from; candidate < to; candidate++) {
    pair.glance(candidateAt(candidate));
    const bound = sumOfLanes(boundsOf(index, pair.shift, pair.explained));
    setTerm(candidate, index, bound, bound);
  }
}

export function addNeighbours(): void {
  areNeighbours = true;
  count = 0;
  for (let variable = 0; variable < dim; variable++) {
    addCandidate();
    flip(candidateAt(variable), variable);
  }
  for (let index = 0; index < pairCount; index++) {
    const around = neighbourhoodOf(index);
    around.centre(STAGED);
    for (let variable = 0; variable < dim; variable++) {
      const bounds = boundsOf(index, around.shift(variable), around.roughlyExplained(variable));
      const change = sub(both(1), around.pair.kernel.factor(variable));
      setTerm(variable, index, sumOfLanes(bounds), sumOfLanes(mul(bounds, change)));
    }
  }
}

export function rankCandidates(): void {
  ranking.count = count;
  for (let place = count - 1; place >= 0; place--) ranking.sink(place, totalOf(place), place);
}

export function highestBound(): f64 {
  return ranking.topBound;
}

export function takeOrTighten(): bool {
  const candidate = ranking.top;
  let loosest = 0;
  for (let pair = 1; pair < pairCount; pair++) {
    const isLooser = looseness(candidate, pair) > looseness(candidate, loosest);
    loosest = select<i32>(pair, loosest, isLooser);
  }
  if (looseness(candidate, loosest) === TIGHT) {
    copyPoint(candidateAt(candidate), STAGED, width);
    ranking.removeTop();
    return true;
  }
  setTerm(candidate, loosest, sumOfLanes(tightBounds(candidate, loosest)), TIGHT);
  ranking.sink(0, totalOf(candidate), candidate);
  return false;
}

function tightBounds(candidate: i32, index: i32): v128 {
  if (areNeighbours) {
    const around = neighbourhoodOf(index);
    return boundsOf(index, around.shift(candidate), around.nearlyExplained(candidate));
  }
  const pair = pairAt(index);
  pair.predict(candidateAt(candidate));
  return boundsOf(index, pair.shift, pair.explained);
}

function boundsOf(index: i32, shift: v128, explained: v128): v128 {
  const pair = pairAt(index);
  const gain = sub(pair.meanAfter(shift), both(best));
  const bounds = improvementBound(gain, pair.varianceAfter(explained));
  return index === halfPair ? f64x2.replace_lane(bounds, 1, 0) : bounds;
}

function candidateAt(candidate: i32): usize {
  return candidates + 4 * width * candidate;
}

function neighbourhoodOf(pair: i32): Neighbourhood {
  return load<Neighbourhood>(neighbourhoods + 4 * pair);
}

function termAt(candidate: i32, pair: i32): usize {
  return terms + 16 * (pairCount * candidate + pair);
}

function setTerm(candidate: i32, pair: i32, bound: f64, loose: f64): void {
  store<f64>(termAt(candidate, pair), bound);
  store<f64>(termAt(candidate, pair), loose, 8);
}

function looseness(candidate: i32, pair: i32): f64 {
  return load<f64>(termAt(candidate, pair), 8);
}

function totalOf(candidate: i32): f64 {
  let total: f64 = 0;
  for (let pair = 0; pair < pairCount; pair++) total += load<f64>(termAt(candidate, pair));
  return total;
}
