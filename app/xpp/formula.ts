/**
 * XPPAUT's formulas. Every level groups to the left, and comparisons bind as tightly as powers.
 *
 *     sum     = signed {("+" | "-" | "|") signed}
 *     signed  = {"-" | "not"} power {("*" | "/" | "&") power}
 *     power   = primary {("^" | "**" | "<" | "<=" | ">" | ">=" | "==" | "!=") primary}
 *     primary = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
 *             | "if(" sum ")then(" sum ")else(" sum ")" | "sum(" sum "," sum ")of(" sum ")"
 */
import { LIMITS } from '../model/limits';
import { quoted, Refusal } from './report';
import { VOLTERRA } from './statements';

export type Formula =
  | { readonly kind: 'number' | 'name'; readonly text: string }
  /** A sign is a call of `-`. The bracketed parts of `if` and `sum` are their arguments. */
  | { readonly kind: 'call'; readonly text: string; readonly args: readonly Formula[] }
  | { readonly kind: 'chain'; readonly first: Formula; readonly rest: readonly (readonly [string, Formula])[] };

const TOKEN = /(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|i'|[a-z_]\w*|\*\*|[<>=!]=|\S/giu;
const SUMS = ['+', '-', '|'];
const PRODUCTS = ['*', '/', '&'];
const POWERS = ['^', '**', '<', '<=', '>', '>=', '==', '!='];
const TAILS = new Map([
  ['if', ['then', 'else']],
  ['sum', ['of']],
]);

class Parser {
  private at = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly string[]) {}

  whole(): Formula {
    const formula = this.sum();
    if (this.next !== '') throw this.unexpected('an operator');
    return formula;
  }

  private get next(): string {
    return this.tokens[this.at]?.toLowerCase() ?? '';
  }

  private take(token: string): boolean {
    if (this.next !== token) return false;
    this.at++;
    return true;
  }

  private expect(token: string): void {
    if (!this.take(token)) throw this.unexpected(`"${token}"`);
  }

  private unexpected(wanted: string): Refusal {
    if (this.next === '[')
      return new Refusal('An index needs its closing "]", and a range such as [1..9] on its line.');
    const place =
      this.at > 0 ? `after ${quoted(this.tokens.slice(Math.max(0, this.at - 6), this.at).join(''))}` : 'first';
    const found = this.next === '' ? 'the line ends' : `there is ${quoted(this.tokens[this.at])}`;
    return new Refusal(`There should be ${wanted} ${place}, but ${found}.`);
  }

  private nested(read: () => Formula): Formula {
    if (++this.depth > LIMITS.nesting)
      throw new Refusal(`The limit is ${LIMITS.nesting} levels of brackets and signs.`);
    const formula = read();
    this.depth--;
    return formula;
  }

  private chain(first: Formula, operators: readonly string[], operand: () => Formula): Formula {
    const rest: [string, Formula][] = [];
    while (operators.includes(this.next)) rest.push([this.tokens[this.at++].replace('**', '^'), operand()]);
    return rest.length > 0 ? { kind: 'chain', first, rest } : first;
  }

  private sum(): Formula {
    this.take('+');
    return this.nested(() => this.chain(this.product(), SUMS, () => this.product()));
  }

  private product(): Formula {
    const first: Formula = this.take('not') ? { kind: 'call', text: 'not', args: [this.power()] } : this.power();
    return this.chain(first, PRODUCTS, () => this.power());
  }

  private power(): Formula {
    if (this.take('-')) return { kind: 'call', text: '-', args: [this.nested(() => this.power())] };
    return this.chain(this.primary(), POWERS, () => {
      // XPPAUT refuses a sign here. It is taken only where it has one reading.
      if (!this.take('-')) return this.primary();
      const operand = this.primary();
      if (POWERS.includes(this.next)) throw new Refusal('Put the negative value in brackets, as in x^(-2).');
      return { kind: 'call', text: '-', args: [operand] };
    });
  }

  private bracketed(): Formula[] {
    this.expect('(');
    const args = [this.sum()];
    while (this.take(',')) args.push(this.sum());
    this.expect(')');
    return args;
  }

  private primary(): Formula {
    if (this.take('(')) {
      const inside = this.sum();
      this.expect(')');
      return inside;
    }
    const word = this.next;
    if (/^\.?\d/.test(word)) return { kind: 'number', text: this.tokens[this.at++] };
    if (word === 'not') throw new Refusal('XPPAUT misreads "not" after this operator. Write (not(…)) in brackets.');
    if (!/^[a-z_]/.test(word)) throw this.unexpected('a value');
    const text = this.tokens[this.at++];
    if (word === 'int' && /^[[{]/.test(this.next)) throw new Refusal(VOLTERRA);
    if (this.next !== '(') return { kind: 'name', text };
    const args = this.bracketed();
    for (const tail of TAILS.get(word) ?? []) {
      this.expect(tail);
      this.expect('(');
      args.push(this.sum());
      this.expect(')');
    }
    return { kind: 'call', text, args };
  }
}

/** @throws Refusal */
export function parseFormula(text: string): Formula {
  return new Parser(text.match(TOKEN) ?? []).whole();
}
