/** In characters of LaTeX: about half a line of the model's pane. Empirical. */
const LONGEST_UNBROKEN = 48;

/** KaTeX may break a line after any operator outside braces. This puts braces round short brackets, such as (t − τ). */
export function withBracketsUnbroken(latex: string): string {
  const pieces = latex.split(/(\\left\(|\\right\)|[()])/);
  const open: { piece: number; offset: number }[] = [];
  let offset = 0;
  pieces.forEach((text, piece) => {
    if (text === '(') open.push({ piece, offset });
    const start = text === ')' ? open.pop() : undefined;
    if (start && offset - start.offset <= LONGEST_UNBROKEN) [pieces[start.piece], pieces[piece]] = ['{(', ')}'];
    offset += text.length;
  });
  return pieces.join('');
}
