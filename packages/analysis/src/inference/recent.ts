/** Keeps the answers that were asked for last, so that costly ones are not computed again. */
export class Recent<Answer> {
  private readonly answers = new Map<string, Answer>();

  constructor(private readonly most: number) {}

  get(key: string, compute: () => Answer): Answer {
    const { answers } = this;
    const answer = answers.get(key) ?? compute();
    // A map keeps its keys in the order in which they were set.
    answers.delete(key);
    answers.set(key, answer);
    if (answers.size > this.most) answers.delete(answers.keys().next().value as string);
    return answer;
  }
}
