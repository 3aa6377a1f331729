/** Turns the equations into variables of first order: x'' = f becomes (x)' = x' and (x')' = f. */
import type { Context } from './context';
import { primed } from '../names/declarations';
import { timeDerivative } from '../derivative';
import type { Enumerator } from './elements';
import type { Expr } from '../expression';
import { elementName, type Element, type Family } from './family';
import { LIMITS } from '../limits';
import type { Lowering } from './lower';
import type { Variable } from '../model';
import type { Problems } from '../problems';
import type { Statement } from '../syntax/syntax';

/** Numbers the variables. Each element is followed by its derivatives. */
export function layOutVariables(context: Context, enumerator: Enumerator, problems: Problems): void {
  const { equations } = context.outline.declared;
  let count = 0;
  for (const [name, { target, primes }] of equations) {
    const family = enumerator.family(name);
    if (!family) continue;
    const first = count;
    count += family.elements.length * primes;
    if (count > LIMITS.variables) {
      const message = `The model has more than ${LIMITS.variables} variables, which is the limit.`;
      return problems.add(target, message, 'Make the network smaller.');
    }
    context.families.set(name, family);
    context.variables.set(name, { first, order: primes });
  }
  const [equation] = equations.values();
  if (equation && count === 0 && problems.count === 0) {
    const advice = 'Let the range end at or above its beginning.';
    problems.add(equation.ranges[0] ?? equation.target, 'This range is empty, so the model has no variable.', advice);
  }
}

export function lowerVariables(
  context: Context,
  lowering: Lowering,
  enumerator: Enumerator,
  problems: Problems,
  start: Expr,
): Variable[] {
  const { graph, outline, families } = context;
  const { histories, initials, doubtful } = outline.declared;
  const lower = (element: Element | undefined, time?: Expr): Expr | null =>
    element ? lowering.expression(element.statement.body, time, element.place) : null;
  const given = (
    table: Map<string, Statement[]>,
    what: string,
    family: Family,
    primes: number,
  ): Map<string, Element> | null => enumerator.conditions(table.get(primed(family.name, primes)) ?? [], family, what);

  const variables: Variable[] = [];
  for (const [name, { first, order }] of context.variables) {
    const family = families.get(name);
    if (!family) continue;
    const levels = Array.from({ length: order }, (_, primes) => ({
      pasts: given(histories, 'a history', family, primes),
      jumps: given(initials, 'an initial value', family, primes),
    }));
    const bare = family.elements.find(({ indices }) => levels[0].pasts?.has(indices.join()) === false);
    if (bare && histories.has(name) && !doubtful.has(name)) {
      const advice = `Widen the range of the history, or add history ${name} = 0 for all that have none.`;
      problems.add(bare.statement.target, `"${elementName(name, bare.indices)}" has no history.`, advice);
    }
    family.elements.forEach((element, position) => {
      const key = element.indices.join();
      let history: Expr | null = null;
      for (const [primes, { pasts, jumps }] of levels.entries()) {
        const rate = primes === order - 1 ? lower(element) : graph.present(first + position * order + primes + 1);
        history = pasts?.has(key) ? lower(pasts.get(key)) : history && timeDerivative(graph, history);
        const jump = lower(jumps?.get(key), start);
        const initial = jump?.op === 'number' ? jump.value : null;
        const fullName = primed(elementName(name, element.indices), primes);
        if (rate && history) variables.push({ name: fullName, rate, history, initial });
      }
    });
  }
  return variables;
}
