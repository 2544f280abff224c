/** A binary heap of candidates, with the highest bound on top. An entry is a bound and an index. */
export class Ranking {
  count: i32 = 0;
  entries: usize;

  constructor(capacity: i32) {
    this.entries = heap.alloc(16 * capacity + 16);
  }

  get topBound(): f64 {
    return this.count > 0 ? load<f64>(this.entries) : -f64.POSITIVE_INFINITY;
  }

  get top(): i32 {
    return load<i32>(this.entries, 8);
  }

  /** Fills a place whose children are heaps already. */
  sink(place: i32, bound: f64, candidate: i32): void {
    const entries = this.entries;
    for (let child = 2 * place + 1; child < this.count; place = child, child = 2 * place + 1) {
      const left = entries + 16 * child;
      child += i32(child + 1 < this.count) & i32(load<f64>(left, 16) > load<f64>(left));
      if (!(load<f64>(entries + 16 * child) > bound)) break;
      v128.store(entries + 16 * place, v128.load(entries + 16 * child));
    }
    store<f64>(entries + 16 * place, bound);
    store<i32>(entries + 16 * place, candidate, 8);
  }

  removeTop(): void {
    const last = this.entries + 16 * --this.count;
    this.sink(0, load<f64>(last), load<i32>(last, 8));
  }
}
