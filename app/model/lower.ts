import { compare } from './builtins';
import { primed } from './declarations';
import { nodesOf, readsState, type Expr, type Graph } from './expression';
import { atPlace, elementName, type Element, type Family, type Place } from './family';
import { indexFault, integralFault, missingElement, numberFault, readingFault, type Fault } from './faults';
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
  /** The elements of each variable and each indexed definition. One that is absent has an error. */
  readonly families: Map<string, Family>;
  /** The number of each family's first variable, and the order of its equations. */
  readonly variables: Map<string, { readonly first: number; readonly order: number }>;
  /** The values that replace definitions, by names such as `a` and `w[3]`. */
  readonly overrides: ReadonlyMap<string, number>;
  /** The values of the parameters found so far. */
  readonly values: Map<Statement, Expr>;
}

interface Scope {
  /** What `t` means, and when a bare `x` is read. */
  readonly time: Expr;
  readonly locals: ReadonlyMap<string, Expr>;
  readonly place: Place;
  /** The outermost call that is being written out. Its arguments may be the cause of a fault, so it is blamed. */
  readonly call: Reference | null;
}

const ARITHMETIC = { '+': 'add', '-': 'subtract', '*': 'multiply', '/': 'divide' } as const;

/** Turns syntax into expressions, writing out terms and functions. Null follows from an error that has been reported. */
export class Lowering {
  private readonly graph: Graph;
  private readonly expansions = new Map<string, Expr | null>();
  private readonly blamed = new Set<Range | Family>();
  private readonly normalisedTimes = new Map<Expr, Expr>();
  private readonly readableTimes = new Set<Expr>();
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

  expression(body: Syntax, time: Expr = this.graph.time, place: Place = []): Expr | null {
    return this.whole(body, time, place, (scope) => this.lower(body, scope));
  }

  /** The values of indices, or of the ends of a range. */
  integers(nodes: readonly Syntax[], place: Place): number[] | null {
    return nodes.length === 0
      ? []
      : this.whole(nodes[0], this.graph.time, place, (scope) => this.indices(nodes, scope));
  }

  private whole<T>(root: Syntax, time: Expr, place: Place, work: (scope: Scope) => T | null): T | null {
    if (this.exhausted || this.context.outline.refused.has(root)) return null;
    this.root = root;
    return this.problems.attempt(() => work({ time, locals: this.localsAt(place), place, call: null }));
  }

  private localsAt(place: Place): Map<string, Expr> {
    return new Map(place.map(([name, value]) => [name, this.graph.number(value)]));
  }

  private indices(nodes: readonly Syntax[], scope: Scope): number[] | null {
    const values: number[] = [];
    for (const node of nodes) {
      const index = this.lower(node, scope);
      const fault = index && indexFault(index);
      if (fault) return this.report(fault, node, scope);
      if (index?.op !== 'number') return null;
      values.push(Math.round(index.value));
    }
    return values;
  }

  /** Where in its family the element is that a reference names. */
  private position(node: Reference, scope: Scope): number | null {
    const family = this.context.families.get(node.name);
    const indices = this.indices(node.indices, scope);
    if (!family || !indices) return null;
    const position = family.find(indices);
    if (position !== undefined) return position;
    // A ring that is left open is one mistake, though both its ends show it.
    if (this.blamed.has(family)) return null;
    this.blamed.add(family);
    return this.report(missingElement(family, indices), node, scope);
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
    if (binding?.kind === 'sum') return this.summation(node, scope);
    const args = this.all(node.args ?? [], scope);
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
    const position = this.position(node, scope);
    const layout = this.context.variables.get(node.name);
    if (position === null || !layout) return null;
    const neutral = node.primes === layout.order;
    const derivative = neutral ? node.primes - 1 : node.primes;
    if (neutral || !this.readableTimes.has(at)) {
      const indices = node.indices.length > 0 ? '[…]' : '';
      const fault = readingFault(primed(node.name + indices, derivative), neutral, at);
      if (fault) return this.report(fault, node, scope);
      this.readableTimes.add(at);
    }
    const variable = layout.first + position * layout.order + derivative;
    return neutral ? this.graph.pastRate(variable, at) : this.graph.past(variable, at);
  }

  private summation(node: Reference, scope: Scope): Expr | null {
    const [body, dummy, ...limits] = childrenOf(node);
    const ends = this.indices(limits, scope);
    if (!ends || !isPlainName(dummy)) return null;
    // Paid in advance, so that a huge sum is refused before it is begun.
    this.spend(Math.max(0, ends[1] - ends[0] + 1));
    const locals = new Map(scope.locals);
    let total = this.graph.number(0);
    for (let value = ends[0]; value <= ends[1]; value++) {
      locals.set(dummy.name, this.graph.number(value));
      const term = this.lower(body, { ...scope, locals, place: [...scope.place, [dummy.name, value]] });
      if (!term) return null;
      total = this.graph.apply('add', total, term);
    }
    return total;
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
    let element: Element | undefined;
    if (node.indices.length > 0) {
      element = this.context.families.get(node.name)?.elements[this.position(node, scope) ?? -1];
      if (!element) return null;
    } else if (this.context.outline.isParameter(definition)) return this.context.values.get(definition) ?? null;
    const name = elementName(node.name, element?.indices ?? []);
    const override = this.context.outline.isParameter(definition) ? this.context.overrides.get(name) : undefined;
    if (override !== undefined) return this.graph.number(override);
    const inputs = definition.kind === 'value' ? ['t'] : definition.inputs.map((input) => input.name);
    const locals = this.localsAt(element?.place ?? []);
    args.forEach((arg, i) => locals.set(inputs[i], arg));
    const time = locals.get('t') ?? scope.time;
    const key = `${name} ${time.id} ${args.map((arg) => arg.id).join()}`;
    if (!this.expansions.has(key)) {
      // A term that is used as it stands answers for itself, unless it stands in another text.
      const asWritten = definition.kind === 'value' && time === this.graph.time;
      const call = scope.call ?? (asWritten && this.problems.text === this.context.text ? null : node);
      const place = element?.place ?? (call ? scope.place : []);
      this.expansions.set(key, this.lower((element?.statement ?? definition).body, { time, locals, place, call }));
    }
    return this.expansions.get(key) ?? null;
  }

  private time(at: Expr): Expr {
    let time = this.normalisedTimes.get(at);
    if (!time) {
      this.spend(nodesOf([at]).length);
      this.normalisedTimes.set(at, (time = this.context.times.normalised(at)));
    }
    return time;
  }

  private report({ cause, suggestion }: Fault, node: Syntax, { call, place }: Scope, range: Range = node): null {
    if (this.blamed.has(node)) return null;
    this.blamed.add(node);
    if (!call) this.problems.add(range, `"${this.problems.quote(range)}"${atPlace(place)} ${cause}.`, suggestion);
    else {
      const message = `In "${this.problems.quote(call)}", "${excerpt(this.context.text, range)}"${atPlace(place)} ${cause}.`;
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
    const message = `With its ranges, sums, terms and functions written out, the model ${excess}, which is the limit.`;
    throw new Problem(
      this.root,
      message,
      'Use shorter ranges and sums, or fewer definitions that build on one another.',
    );
  }
}
