import type { Past } from './past';
import { Piecewise } from './piecewise';

/** Enough for the polynomial of any method's step. */
export const TRACE_TERMS = 8;

/** The recent solution, at any time and as accurate as the steps that made it, whichever method took them. */
export class Trace {
  readonly pieces: Piecewise;
  private hint = 0;

  constructor(private readonly past: Past) {
    this.pieces = new Piecewise(past.initial.length, TRACE_TERMS, 1, past.start);
  }

  /** Drops all that was recorded. The next recording begins at this time. */
  skipTo(time: number): void {
    this.pieces.first = this.pieces.count = 0;
    this.pieces.times[0] = time;
  }

  /** Keeps this much time, and the last step before it, through which a search for a peak may look back. */
  forget(memory: number): void {
    const { pieces } = this;
    if (pieces.count > pieces.first) pieces.forgetBefore(pieces.times[pieces.count - 1] - memory);
  }

  /** Before the part that is kept, the oldest value stands in. */
  value(variable: number, t: number): number {
    const { past, pieces } = this;
    if (t < past.start) return past.value(variable, t);
    if (pieces.count === 0) return past.initial[variable];
    return pieces.value((this.hint = pieces.find(t, this.hint)), variable, Math.max(t, pieces.start));
  }

  slope(variable: number, t: number): number {
    const { past, pieces } = this;
    if (t < past.start || pieces.count === 0) return past.slope(variable, t);
    return t < pieces.start ? 0 : pieces.slope((this.hint = pieces.find(t, this.hint)), variable, t);
  }

  /** The solution up to the end of the recording, for another run to carry on from. */
  asPast(): Past {
    const start = this.pieces.end;
    return {
      start,
      initial: this.past.initial.map((_, variable) => this.value(variable, start)),
      value: (variable, t) => this.value(variable, t),
      slope: (variable, t) => this.slope(variable, t),
      breaks: () => [],
    };
  }
}
