/**
 *     statement = head "=" expression [ranges]
 *     head      = element "'" {"'"} ["(t)"] | "d" ["^" order] element ["(t)"] "/dt" ["^" order]
 *               | element | name "(" name {"," name} ")"
 *               | "history" element {"'"} ["(t)"] | "initial" element {"'"} | "start t"
 *     element   = name [indices]
 */
import { LIMITS } from '../limits';
import { logicalLines } from './lines';
import { parseExpression } from './parse-expression';
import { isFor, parseRanges, splitIndices } from './parse-indices';
import { Problem, type Problems } from '../problems';
import { span, type Head, type Name, type Program, type Statement } from './syntax';
import { unexpected } from './syntax-errors';
import { tokenize, type Token } from './tokens';

const FORMS = "Write an equation as x' = …, a parameter as a = …, and the past as history x = ….";

type PlainHead = Omit<Head, 'indices'>;

function nameOf({ text, from, to }: Token): Name {
  return { name: text, from, to };
}

/** What follows a name, spelt plainly, with its dots as primes: `'(t)` for `ẋ (t)`. */
function suffixOf([name, ...rest]: readonly Token[]): string {
  return "'".repeat(name.dots) + rest.map((token) => (token.raised ? `^${token.text}` : token.text)).join('');
}

function keywordHead([keyword, ...tokens]: readonly Token[]): PlainHead {
  const target = nameOf(tokens[0]);
  const suffix = suffixOf(tokens);
  const kind = keyword.text === 'history' ? 'history' : keyword.text === 'initial' ? 'initial' : 'start';
  const range = span(keyword, tokens[tokens.length - 1]);
  if (kind === 'start' && target.name + suffix !== 't') {
    const advice = 'Write start t = … for the start time, or initial x = … for a value at the start.';
    throw new Problem(range, '"start" sets the time, t.', advice);
  }
  const rest = suffix.replace(/^'+/, '');
  const primes = suffix.length - rest.length;
  if (rest === '' || (kind === 'history' && rest === '(t)')) return { kind, target, primes, inputs: [] };
  throw new Problem(range, `"${kind}" takes just the name of one variable.`, `Write ${kind} ${target.name} = ….`);
}

function functionHead(tokens: readonly Token[], problems: Problems): PlainHead {
  const target = nameOf(tokens[0]);
  const inside = tokens.slice(2, -1);
  const listed = inside.every((token, i) => (i % 2 ? token.text === ',' : token.kind === 'name' && !token.dots));
  if (listed && inside.length % 2 === 1) {
    return { kind: 'function', target, primes: 0, inputs: inside.filter((token) => token.kind === 'name').map(nameOf) };
  }
  const range = span(target, tokens[tokens.length - 1]);
  const { name } = target;
  const advice =
    inside.length === 0 || inside.some((token) => token.text === ',')
      ? `A function's arguments are names, as in ${name}(u, v) = ….`
      : `Write history ${name} = … for the past, or initial ${name} = … for the value at the start alone.`;
  throw new Problem(range, `"${problems.quote(range)}" cannot be given a value.`, advice);
}

/** `x''`, `dx/dt` or `d^2x/dt^2`. */
function equationHead(tokens: readonly Token[]): PlainHead | undefined {
  const target = nameOf(tokens[0]);
  const suffix = suffixOf(tokens);
  const marks = /^('+)(?:\(t\))?$/.exec(suffix);
  if (marks) return { kind: 'equation', target, primes: marks[1].length, inputs: [] };
  if (/^d\D/.test(target.name) && (suffix === '/dt' || suffix === '(t)/dt')) {
    return { kind: 'equation', target: { ...target, name: target.name.slice(1) }, primes: 1, inputs: [] };
  }
  const at = tokens.findIndex((token, i) => i > 0 && token.kind === 'name');
  const order = target.name === 'd' && at > 0 ? /^\^([1-9]\d*)$/.exec(suffixOf(tokens.slice(0, at)))?.[1] : undefined;
  if (!order || suffixOf(tokens.slice(at)).replace(/^\(t\)/, '') !== `/dt^${order}`) return undefined;
  return { kind: 'equation', target: nameOf(tokens[at]), primes: Number(order), inputs: [] };
}

function head(tokens: readonly Token[], problems: Problems): PlainHead {
  const foreign = tokens.find((token) => token.kind === 'unknown');
  if (foreign) throw unexpected(foreign);
  if (tokens[0].kind === 'keyword' && tokens[1]?.kind === 'name') return keywordHead(tokens);
  const range = span(tokens[0], tokens[tokens.length - 1]);
  if (tokens[0].kind === 'name') {
    const target = nameOf(tokens[0]);
    const suffix = suffixOf(tokens);
    if (suffix === '') return { kind: 'value', target, primes: 0, inputs: [] };
    if (/^\([^()]*\)$/.test(suffix)) return functionHead(tokens, problems);
    const equation = equationHead(tokens);
    if (equation && equation.primes <= LIMITS.order) return equation;
    if (equation)
      throw new Problem(
        range,
        `The order is above ${LIMITS.order}, which is the limit.`,
        'Write several equations of lower order.',
      );
  }
  throw new Problem(range, `"${problems.quote(range)}" cannot stand on the left of "=".`, FORMS);
}

function statement(line: readonly Token[], problems: Problems): Statement {
  const [first] = line;
  const loop = line.findIndex(isFor);
  if (loop === 0) throw unexpected(first);
  const tokens = loop < 0 ? line : line.slice(0, loop);
  const equals = tokens.findIndex((token) => token.text === '=');
  if (first.kind === 'unknown') throw unexpected(first);
  if (equals < 0 && first.kind === 'operator' && '+-*/^'.includes(first.text)) {
    const advice = 'To continue an expression, move the operator to the end of the line before.';
    throw new Problem(first, `A line cannot begin with "${first.text}".`, advice);
  }
  if (equals < 0) throw new Problem(span(first, tokens[tokens.length - 1]), 'This line has no "=".', FORMS);
  if (equals === 0) throw new Problem(first, 'A name is missing before "=".', FORMS);

  const before = problems.count;
  const [plain, indices] = splitIndices(tokens.slice(0, equals), problems);
  const left = { ...head(plain, problems), indices, ranges: loop < 0 ? [] : parseRanges(line.slice(loop), problems) };
  if (indices.length > 0 && (left.kind === 'function' || left.kind === 'start')) {
    const advice = 'Give it to a variable, a parameter or a term, as in G[i] = … for i = 1..n.';
    throw new Problem(span(first, tokens[equals - 1]), `"${left.target.name}" cannot take an index here.`, advice);
  }
  if (loop > 0 && indices.length === 0) {
    const advice = `Write ${left.target.name}[${left.ranges[0].name}] on the left, or add up with sum(x[j], j, 1, n).`;
    throw new Problem(line[loop], 'This line has a range, but no index on its left side.', advice);
  }
  const right = tokens.slice(equals + 1);
  if (right.length === 0) {
    const { to } = tokens[equals];
    problems.add(tokens[equals], 'A value is missing after "=".', 'Put a number or an expression there.');
    return { ...left, body: { kind: 'invalid', from: to, to }, parsed: false };
  }
  const body = parseExpression(right, problems);
  return { ...left, body, parsed: problems.count === before };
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
