import { affineForms, type Affine } from '../affine';
import { nodesOf, readsState, type Expr, type Graph } from '../expression';

/** How far rounding can move a short sum, relative to its largest part. */
const ROUNDING = 4 * Number.EPSILON;

/** The affine form of a time, with a constant that is only rounding error, as in t − 0.3 + 0.1 + 0.2, set to 0. */
function formOf(at: Expr): Affine | undefined {
  if (at.op === 'time') return { time: 1, dummy: 0, constant: 0 };
  const forms = affineForms(at);
  const form = forms.get(at);
  if (!form) return undefined;
  let scale = 0;
  for (const part of forms.values()) if (part.time === form.time) scale = Math.max(scale, Math.abs(part.constant));
  return Math.abs(form.constant) < ROUNDING * scale ? { ...form, constant: 0 } : form;
}

/** c, where the time is t + c for a constant c. */
export function shiftOf(at: Expr): number | undefined {
  const form = formOf(at);
  return form?.time === 1 && form.dummy === 0 ? form.constant : undefined;
}

/** Whether a time moves with t or with an integral's variable, other than by way of the state. */
export function movesWithTime(at: Expr): boolean {
  return nodesOf([at], readsState).some((expr) => expr.op === 'time' || expr.op === 'dummy');
}

/** How far beyond t an integrand reads the solution when its variable is at `limit`; 0 unless that is a constant. */
export function leadAtLimit(integrand: Expr, limit: Expr): number {
  const s = formOf(limit);
  let lead = 0;
  for (const expr of nodesOf([integrand])) {
    const at = expr.op === 'past' || expr.op === 'pastRate' ? formOf(expr.args[0]) : undefined;
    if (!s || !at || at.time + at.dummy * s.time !== 1) continue;
    const shift = at.constant + at.dummy * s.constant;
    if (shift > ROUNDING * Math.abs(at.constant)) lead = Math.max(lead, shift);
  }
  return lead;
}

/** Writes each time of the form t − d in just that way, so that equal delays are one node. */
export class Times {
  private readonly byDelay = new Map<string, Expr>();

  constructor(private readonly graph: Graph) {}

  normalised(at: Expr): Expr {
    const shift = shiftOf(at);
    if (shift === undefined) return at;
    // To 15 digits, 0.1 + 0.2 and 0.3 are one delay. Two would cost a solver steps of 1e-17.
    const key = shift.toPrecision(15);
    const time = this.byDelay.get(key) ?? this.graph.apply('subtract', this.graph.time, this.graph.number(0 - shift));
    this.byDelay.set(key, time);
    return time;
  }
}
