// In a long run, even a band's rough chances outgrow the cache. This loads the ones that the next
// tries may read, all at once. It changes no result. This file is AssemblyScript.

import { Random } from '../parts/random';
import { rowAt } from '../parts/state';
import { Band } from './band';

const MOST_TRIES: i32 = 64;
const STREAM: usize = memory.data(offsetof<Random>(), 16);
const PLACES: usize = memory.data(4 * MOST_TRIES, 4);

/** It guesses that each try takes three numbers: for the band, the member and its acceptance. */
export function loadAhead(band: Band, random: Random, draws: i32): void {
  v128.store(STREAM, v128.load(changetype<usize>(random)));
  const ahead = changetype<Random>(STREAM);
  const places = rowAt<u32>(PLACES);
  const tries = min(MOST_TRIES, draws + (draws >> 1));
  for (let i = 0; i < tries; i++) {
    ahead.word();
    places[i] = u32((u64(ahead.word()) * band.left) >> 32);
    ahead.word();
  }
  const roughChances = band.roughChances;
  let sum = 0;
  for (let i = 0; i < tries; i++) sum += roughChances[places[i]];
  // Without a use, the compiler would drop the loads.
  places[0] = sum;
}
