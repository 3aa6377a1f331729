import type { Context, Scope } from './context';
import { atPlace } from './family';
import type { Fault } from './faults';
import { LIMITS } from '../limits';
import type { Range } from '../model';
import { excerpt, Problem, type Problems } from '../problems';
import type { Syntax } from '../syntax/syntax';

/** The account of one lowering: how much it has written out, and which nodes it has blamed. */
export class Ledger {
  /** What is blamed when a limit is passed. */
  root: Range = { from: 0, to: 0 };
  depth = 0;
  exhausted = false;
  private steps = 0;
  private readonly blamed = new Set<Range>();

  constructor(
    private readonly context: Context,
    private readonly problems: Problems,
  ) {}

  /** Once for each node, however often it is written out. */
  report({ cause, suggestion }: Fault, node: Syntax, { call, place }: Scope, range: Range = node): null {
    if (this.blamed.has(node)) return null;
    this.blamed.add(node);
    if (!call) this.problems.add(range, `"${this.problems.quote(range)}"${atPlace(place)} ${cause}.`, suggestion);
    else {
      const message = `In "${this.problems.quote(call)}", "${excerpt(this.context.text, range)}"${atPlace(place)} ${cause}.`;
      this.problems.add(call, message, suggestion);
    }
    return null;
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.depth <= LIMITS.depth && this.steps <= LIMITS.size) return;
    this.exhausted = true;
    const excess =
      this.depth > LIMITS.depth ? `is more than ${LIMITS.depth} levels deep` : `has more than ${LIMITS.size} parts`;
    const message = `With its ranges, sums, terms and functions written out, the model ${excess}, which is the limit.`;
    throw new Problem(
      this.root,
      message,
      'Use shorter ranges and sums, or fewer definitions that build on one another.',
    );
  }
}
