/** Okabe and Ito's colours, which stay apart under the common kinds of colour blindness. Their yellow is too pale for a line. */
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const NEUTRAL = '#7d8794';

export function colourAt(place: number): string {
  return place < 0 ? NEUTRAL : PALETTE[place % PALETTE.length];
}
