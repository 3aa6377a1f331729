import { primed } from '../names/declarations';
import { nameLatex } from './atoms';
import { bracketed, Typesetter } from './typesetter';
import { Outline } from '../names/outline';
import { Problems } from '../problems';
import type { IndexRange, Statement } from '../syntax/syntax';

export interface TypesetLine {
  readonly kind: 'equation' | 'parameter' | 'term' | 'function' | 'history' | 'initial' | 'start';
  readonly latex: string;
}

/**
 * One line of LaTeX for each statement that parses, in the order of the text, whatever errors the rest has.
 * KaTeX counts each thin space against `maxExpand`, so a line of hundreds of products needs that raised.
 */
export function typeset(text: string): TypesetLine[] {
  const outline = new Outline(new Problems(text));
  const typesetter = new Typesetter(outline.bindings);
  const { start, initials, definitions } = outline.declared;
  const startTime = start?.parsed ? typesetter.latex(start.body) : start ? 't_{0}' : '0';

  const line = (statement: Statement): TypesetLine => {
    const { kind, target, primes, indices, inputs, body } = statement;
    const name = nameLatex(
      target.name,
      primes,
      indices.map((index) => typesetter.latex(index)),
    );
    const right = typesetter.latex(body);
    switch (kind) {
      case 'equation':
        return { kind, latex: `${name}(t) = ${right}` };
      case 'value':
        return {
          kind: outline.isParameter(indices.length > 0 ? (definitions.get(target.name) ?? statement) : statement)
            ? 'parameter'
            : 'term',
          latex: `${name} = ${right}`,
        };
      case 'function':
        return { kind, latex: `${name}(${inputs.map((input) => nameLatex(input.name)).join(', ')}) = ${right}` };
      case 'history':
        return {
          kind,
          latex: `${name}(t) = ${right}, \\quad t ${initials.has(primed(target.name, primes)) ? '<' : '\\le'} ${startTime}`,
        };
      case 'initial':
        return { kind, latex: `${name}${bracketed(startTime)} = ${right}` };
      case 'start':
        return { kind, latex: `t_{\\mathrm{start}} = ${right}` };
    }
  };
  const range = ({ name, lower, upper, cyclic }: IndexRange): string =>
    `, \\quad ${nameLatex(name)} = ${typesetter.latex(lower)}, \\dots, ${typesetter.latex(upper)}${cyclic ? ' \\text{ (cyclic)}' : ''}`;
  return outline.statements
    .filter((statement) => statement.parsed)
    .map((statement) => {
      const { kind, latex } = line(statement);
      return { kind, latex: latex + statement.ranges.map(range).join('') };
    });
}
