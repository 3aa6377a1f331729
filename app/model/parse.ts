/**
 *     statement = head "=" expression
 *     head      = name "'" ["(t)"] | "d"name ["(t)"] "/dt"
 *               | name | name "(" name {"," name} ")"
 *               | "history" name ["(t)"] | "initial" name | "start t"
 */
import { LIMITS } from './limits';
import { logicalLines } from './lines';
import { parseExpression } from './parse-expression';
import { Problem, type Problems } from './problems';
import { span, type Head, type Name, type Program, type Statement } from './syntax';
import { unexpected } from './syntax-errors';
import { tokenize, type Token } from './tokens';

const FORMS = "Write an equation as x' = …, a parameter as a = …, and the past as history x = ….";

function nameOf({ text, from, to }: Token): Name {
  return { name: text, from, to };
}

/** What follows a name, spelt plainly, with its dots as primes: `'(t)` for `ẋ (t)`. */
function suffixOf([name, ...rest]: readonly Token[]): string {
  return "'".repeat(name.dots) + rest.map((token) => (token.raised ? `^${token.text}` : token.text)).join('');
}

function keywordHead([keyword, ...tokens]: readonly Token[]): Head {
  const target = nameOf(tokens[0]);
  const suffix = suffixOf(tokens);
  const kind = keyword.text === 'history' ? 'history' : keyword.text === 'initial' ? 'initial' : 'start';
  const range = span(keyword, tokens[tokens.length - 1]);
  if (kind === 'start' && target.name + suffix !== 't') {
    const advice = 'Write start t = … for the start time, or initial x = … for a value at the start.';
    throw new Problem(range, '"start" sets the time, t.', advice);
  }
  if (suffix === '' || (kind === 'history' && suffix === '(t)')) return { kind, target, inputs: [] };
  throw new Problem(range, `"${kind}" takes just the name of one variable.`, `Write ${kind} ${target.name} = ….`);
}

function functionHead(tokens: readonly Token[], problems: Problems): Head {
  const target = nameOf(tokens[0]);
  const inside = tokens.slice(2, -1);
  const listed = inside.every((token, i) => (i % 2 ? token.text === ',' : token.kind === 'name' && !token.dots));
  if (listed && inside.length % 2 === 1) {
    return { kind: 'function', target, inputs: inside.filter((token) => token.kind === 'name').map(nameOf) };
  }
  const range = span(target, tokens[tokens.length - 1]);
  const { name } = target;
  const advice =
    inside.length === 0 || inside.some((token) => token.text === ',')
      ? `A function's arguments are names, as in ${name}(u, v) = ….`
      : `Write history ${name} = … for the past, or initial ${name} = … for the value at the start alone.`;
  throw new Problem(range, `"${problems.quote(range)}" cannot be given a value.`, advice);
}

function head(tokens: readonly Token[], problems: Problems): Head {
  const foreign = tokens.find((token) => token.kind === 'unknown');
  if (foreign) throw unexpected(foreign);
  if (tokens[0].kind === 'keyword') return keywordHead(tokens);
  const range = span(tokens[0], tokens[tokens.length - 1]);
  if (tokens[0].kind === 'name') {
    const target = nameOf(tokens[0]);
    const suffix = suffixOf(tokens);
    if (suffix === '') return { kind: 'value', target, inputs: [] };
    if (suffix === "'" || suffix === "'(t)") return { kind: 'equation', target, inputs: [] };
    if (/^d\D/.test(target.name) && (suffix === '/dt' || suffix === '(t)/dt')) {
      return { kind: 'equation', target: { ...target, name: target.name.slice(1) }, inputs: [] };
    }
    if (/^\([^()]*\)$/.test(suffix)) return functionHead(tokens, problems);
    if (suffix.startsWith("''")) {
      const advice = `Write two equations of first order: ${target.name}' = v and v' = ….`;
      throw new Problem(range, 'Only first derivatives are supported.', advice);
    }
  }
  throw new Problem(range, `"${problems.quote(range)}" cannot stand on the left of "=".`, FORMS);
}

function statement(tokens: readonly Token[], problems: Problems): Statement {
  const [first] = tokens;
  const equals = tokens.findIndex((token) => token.text === '=');
  if (first.kind === 'unknown') throw unexpected(first);
  if (equals < 0 && first.kind === 'operator' && '+-*/^'.includes(first.text)) {
    const advice = 'To continue an expression, move the operator to the end of the line before.';
    throw new Problem(first, `A line cannot begin with "${first.text}".`, advice);
  }
  if (equals < 0) throw new Problem(span(first, tokens[tokens.length - 1]), 'This line has no "=".', FORMS);
  if (equals === 0) throw new Problem(first, 'A name is missing before "=".', FORMS);

  const { kind, target, inputs } = head(tokens.slice(0, equals), problems);
  const right = tokens.slice(equals + 1);
  if (right.length === 0) {
    const { to } = tokens[equals];
    problems.add(tokens[equals], 'A value is missing after "=".', 'Put a number or an expression there.');
    return { kind, target, inputs, body: { kind: 'invalid', from: to, to }, parsed: false };
  }
  const before = problems.count;
  const body = parseExpression(right, problems);
  return { kind, target, inputs, body, parsed: problems.count === before };
}

/** The names that a faulty line may be about: any before its "=" if the head is unread, and any just before a later one. */
function doubtfulNames(tokens: readonly Token[], headIsRead: boolean): string[] {
  const equals = tokens.findIndex((token) => token.text === '=');
  const headLength = headIsRead ? 0 : equals < 0 ? 2 : equals;
  const isTarget = (i: number): boolean =>
    i > equals && (tokens[i + 1]?.text === '=' || (tokens[i + 1]?.text === "'" && tokens[i + 2]?.text === '='));
  return tokens
    .filter((token, i) => token.kind === 'name' && (i < headLength || isTarget(i)))
    .flatMap(({ text }) => (text.startsWith('d') ? [text, text.slice(1)] : [text]));
}

/** Reads the text that `problems` is about. An error in one statement does not touch the others. */
export function parse(problems: Problems): Program {
  const statements: Statement[] = [];
  const doubtful = new Set<string>();
  if (problems.text.length > LIMITS.characters) {
    const message = `The model is longer than ${LIMITS.characters} characters, which is the limit.`;
    problems.add({ from: 0, to: 0 }, message, 'Check that this is the right file, or name the parts that repeat.');
    return { statements, doubtful };
  }
  for (const tokens of logicalLines(tokenize(problems.text))) {
    const read = problems.attempt(() => statement(tokens, problems));
    if (read) statements.push(read);
    if (!read?.parsed) for (const name of doubtfulNames(tokens, read !== null)) doubtful.add(name);
  }
  return { statements, doubtful };
}
