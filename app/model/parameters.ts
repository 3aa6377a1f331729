import type { Context, Lowering } from './lower';
import type { Override, Parameter } from './model';
import type { Outline } from './outline';
import { Problem } from './problems';
import { closestName } from './spelling';
import { plainName } from './tokens';

/** Fills in the context's values, and lists the parameters that have one. Of two overrides of a name the last counts. */
export function evaluateParameters(context: Context, lowering: Lowering, overrides: readonly Override[]): Parameter[] {
  const { outline, graph, values } = context;
  const usable = overrides.filter(({ value }) => Number.isFinite(value));
  const given = new Map(usable.map(({ name, value }) => [plainName(name), value]));
  const parameters: Parameter[] = [];
  for (const [statement, uses] of outline.definitions) {
    if (!outline.isParameter(statement)) continue;
    const { target, body } = statement;
    const override = given.get(target.name);
    const expr = override === undefined ? lowering.expression(body) : graph.number(override);
    if (expr?.op !== 'number') continue;
    values.set(statement, expr);
    const derived = uses.parameters && override === undefined;
    parameters.push({ name: target.name, value: expr.value, derived, definition: { from: body.from, to: body.to } });
  }
  return parameters.sort((a, b) => a.definition.from - b.definition.from);
}

/** Why `name` is no parameter, and what to do; undefined if it is one. */
export function notAParameter(outline: Outline, name: string): [message: string, suggestion: string] | undefined {
  const { definitions, equations } = outline.declared;
  const definition = definitions.get(name);
  if (definition && outline.isParameter(definition)) return undefined;
  const names = [...definitions].filter(([, statement]) => outline.isParameter(statement)).map(([other]) => other);
  const meant = closestName(name, names);
  const listed = names.length > 12 ? [...names.slice(0, 12), '…'] : names;
  const choice = names.length > 0 ? `The parameters are ${listed.join(', ')}.` : 'The model has no parameters.';
  const role = equations.has(name) ? 'variable' : definition && (definition.kind === 'value' ? 'term' : 'function');
  const message = role ? `"${name}" is a ${role}, not a parameter.` : `The model has no parameter "${name}".`;
  return [message, meant ? `Did you mean "${meant}"?` : choice];
}

export function overrideProblems(outline: Outline, overrides: readonly Override[]): Problem[] {
  const nowhere = { from: 0, to: 0 };
  return overrides.flatMap(({ name, value }) => {
    const plain = plainName(name);
    const definition = outline.declared.definitions.get(plain);
    // A faulty line has its own error, and may well define a parameter once it is mended.
    if (definition ? !outline.definitions.get(definition)?.sound : outline.declared.doubtful.has(plain)) return [];
    const refusal = notAParameter(outline, plain);
    if (refusal) return [new Problem(nowhere, ...refusal)];
    if (Number.isFinite(value)) return [];
    return [new Problem(nowhere, `"${name}" cannot be set to ${value}.`, 'Give it a finite number.')];
  });
}
