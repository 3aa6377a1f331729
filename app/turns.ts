/** Runs actions one after another, in the order in which they were asked for. One that fails does not stop the rest. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();

  take<Value>(action: () => Promise<Value>): Promise<Value> {
    const turn = this.last.then(action);
    this.last = turn.catch(() => undefined);
    return turn;
  }

  /** Resolves when all the actions so far have ended, in whatever way. */
  async settled(): Promise<void> {
    await this.last;
  }
}
