import type { Problems } from './problems';
import { closestName } from './spelling';
import type { Program, Statement } from './syntax';

/** What the left sides of a model declare. Each map is in the order of the text. */
export interface Declarations {
  readonly equations: Map<string, Statement>;
  /** Parameters, terms and functions. */
  readonly definitions: Map<string, Statement>;
  readonly histories: Map<string, Statement>;
  readonly initials: Map<string, Statement>;
  start: Statement | null;
  /** Names about which an error has been reported already. */
  readonly doubtful: Set<string>;
}

const AT_START = { from: 0, to: 0 };

function enter(table: Map<string, Statement>, statement: Statement, what: string, problems: Problems): void {
  const { target } = statement;
  if (!table.has(target.name)) table.set(target.name, statement);
  else problems.add(target, `"${target.name}" already has ${what}.`, 'Remove one of the two, or rename it.');
}

function declareName(statement: Statement, declared: Declarations, problems: Problems): void {
  const { target, inputs } = statement;
  const { name } = target;
  if (name === 't') {
    const advice = 'Choose another name. To set the start time, write start t = ….';
    problems.add(target, '"t" is the time and cannot be defined.', advice);
  } else if (statement.kind === 'equation') {
    enter(declared.equations, statement, 'an equation', problems);
  } else if (declared.equations.has(name)) {
    const advice = `Write history ${name} = … for its past, or initial ${name} = … for its value at the start.`;
    problems.add(target, `"${name}" is a variable, so it cannot be defined as well.`, advice);
    declared.doubtful.add(name);
  } else {
    enter(declared.definitions, statement, 'a definition', problems);
  }
  const seen = new Set<string>();
  for (const input of inputs) {
    if (seen.has(input.name)) problems.add(input, `"${name}" has two arguments named "${input.name}".`, 'Rename one.');
    seen.add(input.name);
  }
}

function declareCondition(statement: Statement, declared: Declarations, problems: Problems): void {
  const { target } = statement;
  const { name } = target;
  const [table, what] =
    statement.kind === 'history' ? [declared.histories, 'a history'] : [declared.initials, 'an initial value'];
  if (declared.equations.has(name)) return enter(table, statement, what, problems);
  if (declared.doubtful.has(name)) return;
  const meant = problems.full ? undefined : closestName(name, declared.equations.keys());
  const advice = meant ? `Did you mean "${meant}"?` : `Write its equation as ${name}' = …, or remove this line.`;
  problems.add(target, `"${name}" has ${what} but no equation.`, advice);
  declared.doubtful.add(name);
  if (meant) declared.doubtful.add(meant);
  // `x = -x(t - 1)` with a history has most likely lost its prime, and should not be called circular as well.
  declared.definitions.delete(name);
}

function declareStart(statement: Statement, declared: Declarations, problems: Problems): void {
  if (declared.start) problems.add(statement.target, 'The start time is already set.', 'Remove one of the two.');
  else declared.start = statement;
}

export function declare({ statements, doubtful }: Program, problems: Problems): Declarations {
  const declared: Declarations = {
    equations: new Map(),
    definitions: new Map(),
    histories: new Map(),
    initials: new Map(),
    start: null,
    doubtful: new Set(doubtful),
  };
  const only = (...kinds: Statement['kind'][]): Statement[] => statements.filter(({ kind }) => kinds.includes(kind));
  // Lines come in any order, so the variables must be known before the rest is read.
  for (const statement of only('equation')) declareName(statement, declared, problems);
  for (const statement of only('value', 'function')) declareName(statement, declared, problems);
  for (const statement of only('history', 'initial')) declareCondition(statement, declared, problems);
  for (const statement of only('start')) declareStart(statement, declared, problems);

  for (const [name, { target }] of declared.equations) {
    if (declared.histories.has(name) || declared.doubtful.has(name)) continue;
    problems.add(target, `"${name}" has no history.`, `Add a line such as history ${name} = 1.`);
  }
  if (declared.equations.size === 0 && problems.count === 0) {
    problems.add(AT_START, 'The model has no equation.', "Write one, such as x' = -x(t - 1), and history x = 1.");
  }
  return declared;
}
