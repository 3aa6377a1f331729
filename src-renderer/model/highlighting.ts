import { Decoration, EditorView } from '@codemirror/view';
import { tokenize } from '../../app/model/tokens';

/** Colours the text by the model language's own tokens, so that the editor cannot read it differently. */
export const highlighting = [
  EditorView.decorations.compute(['doc'], ({ doc }) => {
    const tokens = tokenize(doc.toString()).filter(({ from, to }) => from < to);
    return Decoration.set(
      tokens.map(({ kind, from, to }) => Decoration.mark({ class: `token-${kind}` }).range(from, to)),
      true,
    );
  }),
  EditorView.theme({
    '.token-number': { color: 'var(--syntax-number)' },
    '.token-keyword': { color: 'var(--syntax-keyword)', fontWeight: '600' },
    '.token-operator': { color: 'var(--syntax-operator)' },
    '.token-comment': { color: 'var(--syntax-comment)', fontStyle: 'italic' },
  }),
];
