/**
 * Makes one request of many. The first caller with a key waits, and then sends what all have added
 * under that key meanwhile. They all get its answer.
 */
export class Gatherer<Item, Answer> {
  private readonly open = new Map<
    string,
    { parts: Array<readonly Item[]>; answer: Promise<Answer> }
  >();

  add(
    key: string,
    items: readonly Item[],
    wait: () => Promise<unknown>,
    send: (all: Item[]) => Promise<Answer>,
  ): Promise<Answer> {
    let group = this.open.get(key);
    if (!group) {
      const parts: Array<readonly Item[]> = [];
      const answer = wait().then(() => {
        this.open.delete(key);
        return send(parts.flat());
      });
      group = { parts, answer };
      this.open.set(key, group);
    }
    group.parts.push(items);
    return group.answer;
  }
}
