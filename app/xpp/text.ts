/** Expressions of our language, with the brackets that its precedence needs and no others. */

const [COMPARISON, SUM, PRODUCT, POWER, ATOM] = [0, 1, 2, 3, 4];

export interface Text {
  readonly text: string;
  /** How tightly it holds together. */
  readonly level: number;
  /** Where it is arithmetic on numbers alone. */
  readonly value?: number;
}

const ARITHMETIC = new Map<string, (a: number, b: number) => number>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => a / b],
  ['^', (a, b) => a ** b],
]);

export function atom(text: string, value?: number): Text {
  return { text, level: ATOM, value };
}

export function integer(value: number): Text {
  return value < 0 ? negated(integer(-value)) : atom(String(value), value);
}

export function call(name: string, ...args: Text[]): Text {
  return atom(`${name}(${args.map(({ text }) => text).join(', ')})`);
}

function atLeast(level: number, own: Text): string {
  return own.level >= level ? own.text : `(${own.text})`;
}

/** Two signs do not stand side by side. */
function afterOperator(level: number, own: Text): string {
  return atLeast(own.text.startsWith('-') ? ATOM : level, own);
}

export function negated(own: Text): Text {
  return { text: `-${atLeast(POWER, own)}`, level: PRODUCT, value: own.value === undefined ? undefined : -own.value };
}

/** 1 where it is not 0. */
function truth(own: Text): Text {
  return own.level === COMPARISON ? own : binary(own, '!=', integer(0));
}

export function binary(a: Text, operator: string, b: Text): Text {
  const value =
    a.value === undefined || b.value === undefined ? undefined : ARITHMETIC.get(operator)?.(a.value, b.value);
  switch (operator) {
    case '&':
      return binary(truth(a), '*', truth(b));
    case '|':
      return call('max', truth(a), truth(b));
    case '+':
    case '-':
      return { text: `${atLeast(SUM, a)} ${operator} ${afterOperator(PRODUCT, b)}`, level: SUM, value };
    case '*':
    case '/':
      return { text: `${atLeast(PRODUCT, a)}${operator}${atLeast(POWER, b)}`, level: PRODUCT, value };
    case '^':
      return { text: `${atLeast(ATOM, a)}^${atLeast(ATOM, b)}`, level: POWER, value };
    default:
      return { text: `${atLeast(SUM, a)} ${operator} ${atLeast(SUM, b)}`, level: COMPARISON };
  }
}
