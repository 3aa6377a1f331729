import type { Figure, Layer } from './figure';

export type Limits = readonly [number, number];

/** Of the span, left free on each side of the data. */
const MARGIN = 0.04;

function coordinates(layer: Layer, axis: 'x' | 'y'): ArrayLike<number> {
  if (layer.kind === 'rule') return layer.axis === axis ? [layer.value] : [];
  return layer[axis];
}

function extent(figure: Figure, axis: 'x' | 'y'): Limits | null {
  const floor = figure[axis].scale === 'log' ? 0 : -Infinity;
  let min = Infinity;
  let max = -Infinity;
  for (const layer of figure.layers) {
    const values = coordinates(layer, axis);
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!(value > floor && value < Infinity)) continue;
      if (value < min) min = value;
      if (value > max) max = value;
    }
  }
  return min <= max ? [min, max] : null;
}

function widened([min, max]: Limits, margin: number): Limits {
  // Values that differ by rounding alone leave no room for ticks, and are drawn as the constant that they are.
  const flat = max - min <= 1e-12 * Math.abs(max);
  const room = flat ? Math.abs(max) / 10 || 1 : margin * (max - min);
  return [min - room, max + room];
}

function isSorted(values: Float64Array): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) return false;
  return true;
}

/** What an axis shows: its own range, or else all of the data. A graph of a function runs from edge to edge. */
export function limitsOf(figure: Figure, axis: 'x' | 'y'): Limits {
  const { range, scale } = figure[axis];
  if (range && range[0] < range[1]) return range;
  const data = extent(figure, axis);
  if (!data) return scale === 'log' ? [1, 10] : [0, 1];
  const edgeToEdge = axis === 'x' && figure.layers.every((layer) => layer.kind === 'rule' || isSorted(layer.x));
  const margin = edgeToEdge ? 0 : MARGIN;
  if (scale !== 'log') return widened(data, margin);
  const [low, high] = widened([Math.log10(data[0]), Math.log10(data[1])], margin);
  return [10 ** low, 10 ** high];
}
