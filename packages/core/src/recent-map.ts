/** A map that keeps only the entries that were set last. */
export class RecentMap<Value> extends Map<string, Value> {
  constructor(private readonly most: number) {
    super();
  }

  override set(key: string, value: Value): this {
    // A map keeps its keys in the order in which they were added.
    this.delete(key);
    super.set(key, value);
    if (this.size > this.most) this.delete(this.keys().next().value as string);
    return this;
  }

  /** The kept value, or else a new one. Either then counts as set last. */
  recall(key: string, compute: () => Value): Value {
    const value = this.get(key) ?? compute();
    this.set(key, value);
    return value;
  }
}
