import { nodesOf, type Expr } from './expression';

/** time·t + dummy·s + constant. */
export interface Affine {
  readonly time: number;
  readonly dummy: number;
  readonly constant: number;
}

const ZERO: Affine = { time: 0, dummy: 0, constant: 0 };

function combine(a: Affine, factor: number, b: Affine): Affine {
  return {
    time: a.time + factor * b.time,
    dummy: a.dummy + factor * b.dummy,
    constant: a.constant + factor * b.constant,
  };
}

function isConstant(form: Affine): boolean {
  return form.time === 0 && form.dummy === 0;
}

function formOf(expr: Expr, [a, b]: (Affine | undefined)[]): Affine | undefined {
  if (expr.op === 'number') return { ...ZERO, constant: expr.value };
  if (expr.op === 'time') return { ...ZERO, time: 1 };
  if (expr.op === 'dummy') return { ...ZERO, dummy: 1 };
  if (expr.op === 'negate') return a && combine(ZERO, -1, a);
  if (!a || !b) return undefined;
  if (expr.op === 'add') return combine(a, 1, b);
  if (expr.op === 'subtract') return combine(a, -1, b);
  if (expr.op === 'multiply' && isConstant(a)) return combine(ZERO, a.constant, b);
  if (expr.op === 'multiply' && isConstant(b)) return combine(ZERO, b.constant, a);
  if (expr.op === 'divide' && isConstant(b)) return combine(ZERO, 1 / b.constant, a);
  return undefined;
}

/** The affine form of every node under `root` that has one. */
export function affineForms(root: Expr): Map<Expr, Affine> {
  const forms = new Map<Expr, Affine>();
  for (const expr of nodesOf([root])) {
    const argumentForms = expr.args.map((arg) => forms.get(arg));
    const form = formOf(expr, argumentForms);
    if (form) forms.set(expr, form);
  }
  return forms;
}

/** d, where the time `at` is t − d for a constant d, however it is written. */
export function constantDelay(at: Expr): number | undefined {
  const form = affineForms(at).get(at);
  return form?.time === 1 && form.dummy === 0 ? 0 - form.constant : undefined;
}
