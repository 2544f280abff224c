import { savable } from './savable.ts';

const ABSENT = -1;

/** A set of whole numbers below a bound. Adding, deleting and drawing a member take constant time. */
export class IndexSet {
  size = 0;
  /** The members stand at the front, in no order. */
  readonly members: Int32Array;
  private readonly places: Int32Array;

  constructor(bound: number) {
    this.members = new Int32Array(bound);
    this.places = new Int32Array(bound).fill(ABSENT);
  }

  add(index: number): void {
    if (this.places[index] !== ABSENT) return;
    this.places[index] = this.size;
    this.members[this.size++] = index;
  }

  delete(index: number): void {
    const place = this.places[index];
    if (place === ABSENT) return;
    const last = this.members[--this.size];
    this.members[place] = last;
    this.places[last] = place;
    this.places[index] = ABSENT;
  }
}

savable(IndexSet);
