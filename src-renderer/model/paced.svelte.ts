/** In milliseconds: work that takes longer than this is felt between keystrokes. */
const NOTICEABLE = 40;
/** A text this long is taken to be slow before it has been timed. */
const LONG_TEXT = 20_000;
const PAUSE = 500;

/** What is computed from a text: at once while that is quick, and otherwise when the typing pauses. */
export class Paced<Value> {
  value: Value;
  #text: string;
  #slow = false;
  #waiting: ReturnType<typeof setTimeout> | undefined;

  constructor(
    text: string,
    private readonly compute: (text: string) => Value,
  ) {
    this.#text = text;
    this.value = $state.raw(this.#timed());
  }

  /** Whether `value` is of an earlier text. */
  get isBehind(): boolean {
    return this.#waiting !== undefined;
  }

  follow(text: string): void {
    if (text === this.#text) return;
    this.#text = text;
    this.stop();
    if (this.#slow || text.length > LONG_TEXT) this.#waiting = setTimeout(() => this.catchUp(), PAUSE);
    else this.value = this.#timed();
  }

  /** Does now what was waiting for a pause. */
  catchUp(): void {
    if (!this.isBehind) return;
    this.stop();
    this.value = this.#timed();
  }

  stop(): void {
    clearTimeout(this.#waiting);
    this.#waiting = undefined;
  }

  #timed(): Value {
    const began = performance.now();
    const value = this.compute(this.#text);
    this.#slow = performance.now() - began > NOTICEABLE;
    return value;
  }
}
