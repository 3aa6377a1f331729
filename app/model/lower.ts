import { compare } from './builtins';
import { nodesOf, readsState, type Expr, type Graph } from './expression';
import { integralFault, numberFault, readingFault, type Fault } from './faults';
import { LIMITS } from './limits';
import type { Range } from './model';
import type { Outline } from './outline';
import { excerpt, Problem, type Problems } from './problems';
import {
  childrenOf,
  isPlainName,
  span,
  ungrouped,
  type Chain,
  type Reference,
  type Statement,
  type Syntax,
} from './syntax';
import type { Times } from './times';

/** What all the expressions of one model share. */
export interface Context {
  readonly text: string;
  readonly outline: Outline;
  readonly graph: Graph;
  readonly times: Times;
  readonly variables: ReadonlyMap<string, number>;
  /** The values of the parameters found so far. */
  readonly values: Map<Statement, Expr>;
}

interface Scope {
  /** What `t` means, and when a bare `x` is read. */
  readonly time: Expr;
  readonly locals: ReadonlyMap<string, Expr>;
  /** The outermost call that is being written out. Its arguments may be the cause of a fault, so it is blamed. */
  readonly call: Reference | null;
}

const ARITHMETIC = { '+': 'add', '-': 'subtract', '*': 'multiply', '/': 'divide' } as const;

/** Turns syntax into expressions, writing out terms and functions. Null follows from an error that has been reported. */
export class Lowering {
  private readonly graph: Graph;
  private readonly expansions = new Map<string, Expr | null>();
  private readonly blamed = new Set<Range>();
  private root: Range = { from: 0, to: 0 };
  private depth = 0;
  private steps = 0;
  private exhausted = false;

  constructor(
    private readonly context: Context,
    private readonly problems: Problems,
  ) {
    this.graph = context.graph;
  }

  expression(body: Syntax, time: Expr = this.graph.time): Expr | null {
    if (this.exhausted || this.context.outline.refused.has(body)) return null;
    this.root = body;
    return this.problems.attempt(() => this.lower(body, { time, locals: new Map(), call: null }));
  }

  private lower(node: Syntax, scope: Scope): Expr | null {
    this.depth++;
    this.spend(1);
    const result = this.meaning(node, scope);
    this.depth--;
    const fault = result && numberFault(result);
    return fault ? this.report(fault, node, scope) : result;
  }

  private all(nodes: readonly Syntax[], scope: Scope): Expr[] | null {
    const results = nodes.map((node) => this.lower(node, scope));
    return results.every((result) => result !== null) ? results : null;
  }

  private meaning(node: Syntax, scope: Scope): Expr | null {
    switch (node.kind) {
      case 'invalid':
        return null;
      case 'number':
        return this.graph.number(Number(node.text));
      case 'group':
        return this.lower(node.operand, scope);
      case 'negate':
      case 'power': {
        const args = this.all(childrenOf(node), scope);
        return args && this.graph.apply(node.kind, ...args);
      }
      case 'comparison': {
        const sides = this.all(childrenOf(node), scope);
        return sides && compare(this.graph, node.operator, sides[0], sides[1]);
      }
      case 'sum':
      case 'product':
        return this.chain(node, scope);
      case 'reference':
        return this.reference(node, scope);
    }
  }

  private chain(node: Chain, scope: Scope): Expr | null {
    let total = this.lower(node.links[0].operand, scope);
    for (const { operator, operand } of node.links.slice(1)) {
      const value = this.lower(operand, scope);
      total = total && value && this.graph.apply(ARITHMETIC[operator], total, value);
      const fault = total && numberFault(total, operator === '/' ? value : null);
      if (fault) total = this.report(fault, node, scope, span(node, operand));
    }
    return total;
  }

  private reference(node: Reference, scope: Scope): Expr | null {
    const binding = this.context.outline.bindings.get(node);
    if (binding?.kind === 'if') return this.choice(node, scope);
    if (binding?.kind === 'integral') return this.integral(node, scope);
    const args = this.all(childrenOf(node), scope);
    if (!args) return null;
    switch (binding?.kind) {
      case undefined:
        return null;
      case 'time':
        return scope.time;
      case 'local':
        return scope.locals.get(node.name) ?? null;
      case 'constant':
        return this.graph.number(binding.value);
      case 'builtin':
        return binding.builtin.build(this.graph, args);
      case 'variable':
        return this.reading(node, this.time(args[0] ?? scope.time), scope);
      case 'definition':
        return this.expansion(node, binding.statement, args, scope);
    }
  }

  private reading(node: Reference, at: Expr, scope: Scope): Expr | null {
    const variable = this.context.variables.get(node.name) ?? 0;
    const fault = readingFault(node, at);
    if (fault) return this.report(fault, node, scope);
    return node.primes ? this.graph.pastRate(variable, at) : this.graph.past(variable, at);
  }

  /** A branch that the parameters rule out is never lowered, so it may divide by zero. */
  private choice(node: Reference, scope: Scope): Expr | null {
    const [test, yes, no] = childrenOf(node);
    const value = this.lower(test, scope);
    if (!value) return null;
    if (value.op === 'number') return this.lower(value.value === 0 ? no : yes, scope);
    const isComparison = ungrouped(test).kind === 'comparison' || value.op === 'positive' || value.op === 'nonnegative';
    const condition = isComparison ? value : compare(this.graph, '!=', value, this.graph.number(0));
    const branches = this.all([yes, no], scope);
    return branches && this.graph.apply('select', condition, ...branches);
  }

  private integral(node: Reference, scope: Scope): Expr | null {
    const [body, dummy, ...ends] = childrenOf(node);
    const locals = new Map(scope.locals).set(isPlainName(dummy) ? dummy.name : '', this.graph.dummy);
    const integrand = this.lower(body, { ...scope, locals });
    const limits = this.all(ends, scope)?.map((limit) => this.time(limit));
    if (!integrand || !limits) return null;
    for (const expr of nodesOf([integrand])) this.spend(readsState(expr) ? nodesOf(expr.args).length : 1);
    const fault = integralFault(integrand, limits);
    return fault ? this.report(fault, node, scope) : this.graph.integral(integrand, limits[0], limits[1]);
  }

  /** A term is a function of t: its argument, like a function's argument named t, sets the time inside it. */
  private expansion(node: Reference, definition: Statement, args: readonly Expr[], scope: Scope): Expr | null {
    if (this.context.outline.isParameter(definition)) return this.context.values.get(definition) ?? null;
    const inputs = definition.kind === 'value' ? ['t'] : definition.inputs.map((input) => input.name);
    const locals = new Map(args.map((arg, i) => [inputs[i], arg]));
    const time = locals.get('t') ?? scope.time;
    const key = `${node.name} ${time.id} ${args.map((arg) => arg.id).join()}`;
    if (!this.expansions.has(key)) {
      // A term that is used as it stands answers for itself, unless it stands in another text.
      const asWritten = definition.kind === 'value' && time === this.graph.time;
      const call = scope.call ?? (asWritten && this.problems.text === this.context.text ? null : node);
      this.expansions.set(key, this.lower(definition.body, { time, locals, call }));
    }
    return this.expansions.get(key) ?? null;
  }

  private time(at: Expr): Expr {
    this.spend(nodesOf([at]).length);
    return this.context.times.normalised(at);
  }

  private report({ cause, suggestion }: Fault, node: Syntax, { call }: Scope, range: Range = node): null {
    if (this.blamed.has(node)) return null;
    this.blamed.add(node);
    if (!call) this.problems.add(range, `"${this.problems.quote(range)}" ${cause}.`, suggestion);
    else {
      const message = `In "${this.problems.quote(call)}", "${excerpt(this.context.text, range)}" ${cause}.`;
      this.problems.add(call, message, suggestion);
    }
    return null;
  }

  private spend(steps: number): void {
    this.steps += steps;
    if (this.depth <= LIMITS.depth && this.steps <= LIMITS.size) return;
    this.exhausted = true;
    const excess =
      this.depth > LIMITS.depth ? `is more than ${LIMITS.depth} levels deep` : `has more than ${LIMITS.size} parts`;
    const message = `With its terms and functions written out, the model ${excess}, which is the limit.`;
    throw new Problem(this.root, message, 'Use fewer definitions that build on one another.');
  }
}
