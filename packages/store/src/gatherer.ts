/** A request that hangs holds up the next for no longer than this. */
const MOST_WAIT_MS = 1000;

/**
 * Makes one request of many. The first caller with a key waits, and then sends what all have added
 * under that key meanwhile. They all get its answer. It also waits for the request before it, so a
 * slow server gets larger requests instead of more.
 */
export class Gatherer<Item, Answer> {
  private readonly open = new Map<
    string,
    { parts: Array<readonly Item[]>; answer: Promise<Answer> }
  >();
  private readonly sent = new Map<string, Promise<Answer>>();

  add(
    key: string,
    items: readonly Item[],
    wait: () => Promise<unknown>,
    send: (all: Item[]) => Promise<Answer>,
  ): Promise<Answer> {
    let group = this.open.get(key);
    if (!group) {
      const parts: Array<readonly Item[]> = [];
      const answer: Promise<Answer> = Promise.all([wait(), this.lastRequest(key)]).then(
        async () => {
          this.open.delete(key);
          this.sent.set(key, answer);
          try {
            return await send(parts.flat());
          } finally {
            if (this.sent.get(key) === answer) this.sent.delete(key);
          }
        },
      );
      group = { parts, answer };
      this.open.set(key, group);
    }
    group.parts.push(items);
    return group.answer;
  }

  private lastRequest(key: string): Promise<void> | undefined {
    const last = this.sent.get(key);
    if (!last) return undefined;
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, MOST_WAIT_MS);
      const end = (): void => {
        clearTimeout(timer);
        resolve();
      };
      last.then(end, end);
    });
  }
}
