/** A program's expressions as WebAssembly, over the same slots and the same table of constants as its JavaScript. */
import { nodesOf, readsState, type Expr } from '../../../app/model/expression';
import { slotOf, type JacobianEntry } from '../linearise';
import type { Program } from '../program';
import type { FunctionBuilder } from './function-builder';
import type { Section } from './module-builder';
import * as w from './values';

export interface Places {
  readonly constants: w.Pointer;
  readonly slots: w.Pointer;
}

/** One output, evaluated. */
export interface Row {
  readonly index: number;
  /** Its value and its tangents, in the pack that begins at this lane. */
  pack(offset: number): w.Value;
  /** Its row of the Jacobian. It is only computed if asked for. */
  partials(): { entry: JacobianEntry; value: w.Value }[];
}

/** Outputs in one section share their subexpressions. */
const ROWS_PER_SECTION = 16;

function operation(fn: FunctionBuilder, op: string, args: w.Value[]): w.Value {
  if (op === 'add' || op === 'subtract' || op === 'multiply' || op === 'divide') return w[op](args[0], args[1]);
  if (op === 'negate' || op === 'sqrt') return w[op](args[0]);
  return fn.module.math(op === 'power' ? 'pow' : op, args);
}

/** Evaluates expressions on demand, each node once. */
function evaluator(fn: FunctionBuilder, program: Program, places: Places, t: w.Value): (root: Expr) => w.Value {
  const known = new Map<Expr, w.Value>();
  const valueOf = (expr: Expr): w.Value => known.get(expr) as w.Value;
  function compute(expr: Expr): w.Value {
    if (expr.op === 'number') return places.constants.at(program.placeOf(expr.value)).load();
    if (expr.op === 'time') return t;
    if (readsState(expr)) return fn.let(places.slots.at(slotOf(program.code.slots, expr), program.lanes).load());
    return fn.let(operation(fn, expr.op, expr.args.map(valueOf)));
  }
  return (root) => {
    const needed = nodesOf([root], (expr) => readsState(expr) || known.has(expr));
    for (const expr of needed) if (!known.has(expr)) known.set(expr, compute(expr));
    return valueOf(root);
  };
}

/** Sections that evaluate a program without switches at the time that is their first argument. */
export function programSections(
  program: Program,
  places: Places,
  use: (fn: FunctionBuilder, row: Row, ...args: w.Value[]) => void,
): Section[] {
  const { outputs, partials } = program.code;
  const packs = new w.Packs(program.lanes);
  const entries = outputs.map((): JacobianEntry[] => []);
  for (const entry of partials) entries[entry.row].push(entry);

  function rowOf(fn: FunctionBuilder, evaluate: (root: Expr) => w.Value, index: number): Row {
    const jacobian: Row['partials'] = () => entries[index].map((entry) => ({ entry, value: evaluate(entry.expr) }));
    const value = evaluate(outputs[index]);
    if (program.lanes === 1) return { index, partials: jacobian, pack: () => value };
    const spread = jacobian().map(({ entry, value }) => ({ slot: entry.slot, partial: fn.let(w.splat(value)) }));
    function pack(offset: number): w.Value {
      const terms = spread.map(({ slot, partial }) => {
        return w.multiply(partial, packs.load(places.slots.at(slot, program.lanes), offset));
      });
      const tangents = terms.length > 0 ? w.sum(terms) : w.splat(fn.constant(0));
      return offset === 0 ? w.withFirstLane(tangents, value) : tangents;
    }
    return { index, partials: jacobian, pack };
  }

  return Array.from({ length: Math.ceil(outputs.length / ROWS_PER_SECTION) }, (_, section): Section => {
    return (fn, ...args) => {
      const evaluate = evaluator(fn, program, places, args[0]);
      const end = Math.min((section + 1) * ROWS_PER_SECTION, outputs.length);
      for (let index = section * ROWS_PER_SECTION; index < end; index++) use(fn, rowOf(fn, evaluate, index), ...args);
    };
  });
}

/** Whether a program is short enough to be written out at each of its uses. */
export function isSmall({ code, lanes }: Program): boolean {
  return code.partials.length * lanes + nodesOf(code.outputs).length < 300;
}
