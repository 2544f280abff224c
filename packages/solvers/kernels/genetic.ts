// The population of the genetic algorithm, and the steps from one generation to the next. Each step
// works on the individuals from `from` to before `to`. This file is AssemblyScript.

import { CHANCE_BYTES, SoftmaxArchive, startBytes } from './genetic/softmax-archive';
import { Point } from './parts/point';
import { Random } from './parts/random';
import { allocate, floatIndex, forgetAll, Row, rowAt, wordIndex } from './parts/state';

@unmanaged
class Population {
  dim: i32;
  size: i32;
  /** The individuals lie in a row, in the form of the archive's members. */
  members: usize;
  memberBytes: usize;
  values: Row<f64>;
  /** How many of them the archive has. */
  archived: i32;
  /** For each number of flips, the chance of at most that many. */
  atMost: Row<f64>;
  /** The variables, in the order that the last mutation left. */
  variables: Row<i32>;
}

const POPULATION: usize = memory.data(offsetof<Population>(), 8);
const ARCHIVE: usize = memory.data(offsetof<SoftmaxArchive>(), 8);
const RANDOM: usize = memory.data(offsetof<Random>(), 16);

function thePopulation(): Population {
  return changetype<Population>(POPULATION);
}

function theArchive(): SoftmaxArchive {
  return changetype<SoftmaxArchive>(ARCHIVE);
}

function theStream(): Random {
  return changetype<Random>(RANDOM);
}

function memberAt(index: i32): usize {
  return thePopulation().members + thePopulation().memberBytes * index;
}

function pointAt(index: i32): Point {
  return changetype<Point>(memberAt(index) + CHANCE_BYTES);
}

/** Returns where the first point is. The caller writes that, the stream and the chances of flips. */
export function start(dim: i32, size: i32, memberWords: i32): i32 {
  forgetAll();
  const population = thePopulation();
  const memberBytes = usize(4 * memberWords);
  const floats = 8 * (size + dim + 1);
  // In whole vectors, so that no member of four words spans two cache lines.
  const block = allocate((memberBytes * size + floats + startBytes(size) + 4 * dim + 15) & ~15);
  if (!block) return 0;
  const values = block + memberBytes * size;
  population.dim = dim;
  population.size = size;
  population.members = block;
  population.memberBytes = memberBytes;
  population.values = rowAt<f64>(values);
  population.archived = 0;
  population.atMost = rowAt<f64>(values + 8 * size);
  theArchive().start(values + floats, size, memberBytes);
  population.variables = rowAt<i32>(values + floats + startBytes(size));
  for (let i = 0; i < dim; i++) population.variables[i] = i;
  return wordIndex(pointAt(0));
}

export function streamIndex(): i32 {
  return wordIndex(theStream());
}

/** The chances of flips follow the values. */
export function valuesIndex(): i32 {
  return floatIndex(thePopulation().values);
}

export function makeUniform(index: i32): void {
  const dim = thePopulation().dim;
  const words = changetype<Row<u32>>(pointAt(index));
  const last = (dim - 1) >> 5;
  for (let word = 0; word <= last; word++) words[word] = theStream().word();
  words[last] &= u32.MAX_VALUE >> -dim;
}

/** It goes on from the last individual archived. Returns false if the memory is full. */
export function archive(to: i32): bool {
  const population = thePopulation();
  for (let i = population.archived; i < to; population.archived = ++i) {
    if (!theArchive().add(memberAt(i), population.values[i])) return false;
  }
  return true;
}

export function draw(from: i32, to: i32): void {
  if (from === 0) theArchive().startDrawing();
  thePopulation().archived = 0;
  theArchive().draw(theStream(), memberAt(from), to - from);
}

export function cross(from: i32, to: i32, chance: f64): void {
  const dim = thePopulation().dim;
  const half = thePopulation().size >> 1;
  for (let i = from; i < min(to, half); i++) {
    if (theStream().unit() < chance)
      pointAt(i).swapTails(pointAt(i + half), 1 + theStream().below(dim), dim);
  }
}

/** It draws as `Mutation` does: the number of flips, and then that many different variables. */
export function mutate(from: i32, to: i32): void {
  const dim = thePopulation().dim;
  const atMost = thePopulation().atMost;
  const variables = thePopulation().variables;
  for (let i = from; i < to; i++) {
    const u = theStream().unit();
    for (let flips = 0; u > atMost[flips]; flips++) {
      const pick = flips + theStream().below(dim - flips);
      const variable = variables[pick];
      variables[pick] = variables[flips];
      variables[flips] = variable;
      pointAt(i).flip(variable);
    }
  }
}
