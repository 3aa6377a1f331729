import { timed, type Timed } from './timed';

/** In milliseconds: work that takes longer than this is felt between keystrokes. */
const NOTICEABLE = 50;
/** A text this long is taken to be slow without being timed. */
const LONG_TEXT = 10_000;

/** What is computed from a text: at once while that is quick, and otherwise on another thread, a little behind. */
export class Paced<Value> {
  value: Value;
  #text: string | null = null;
  /** The text that `value` is of. */
  #read: string | null = null;
  #slow = false;
  #busy = false;

  constructor(
    blank: Value,
    private readonly here: (text: string) => Value,
    private readonly elsewhere: (text: string) => Promise<Timed<Value>>,
  ) {
    this.value = $state.raw(blank);
  }

  get isBehind(): boolean {
    return this.#read !== this.#text;
  }

  follow(text: string): void {
    this.#text = text;
    if (!this.isBehind) return;
    const quick = !this.#slow && text.length <= LONG_TEXT;
    if (quick)
      this.#take(
        text,
        timed(() => this.here(text)),
      );
    else if (!this.#busy) void this.#ask(text);
  }

  async #ask(text: string): Promise<void> {
    this.#busy = true;
    const answer = await this.elsewhere(text).finally(() => (this.#busy = false));
    // The positions in an answer about an earlier text would point at the wrong places.
    if (text === this.#text) this.#take(text, answer);
    else if (this.#text !== null) this.follow(this.#text);
  }

  #take(text: string, { value, milliseconds }: Timed<Value>): void {
    this.value = value;
    this.#read = text;
    this.#slow = milliseconds > NOTICEABLE;
  }
}
