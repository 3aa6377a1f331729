// A figure with two axes.
import type { Polyline } from './decimate';
import type { Figure } from './figure';
import { projection, valueAlong, type Frame } from './frame';
import { layerMarks } from './layer-marks';
import { limitsOf } from './limits';
import { LABEL_FONT_SIZE, textWidth, TICK_FONT_SIZE } from './scene';
import type { Label, Mark, Rectangle, Scene, Size } from './scene';
import { minorTicks, ticksOf, type Tick } from './ticks';

const MARGIN = { top: 8, right: 18, bottom: 40 };
const TICK_LENGTH = 4;
/** Pixels from one tick to the next, roughly. */
const TICK_SPACING = { x: 80, y: 42 };
const MOST_Y_TICKS = 8;

function widest(ticks: readonly Tick[]): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label, TICK_FONT_SIZE)));
}

/** The room that the y axis needs at any height. Figures that are given the same room have their plot areas in line. */
export function gutterOf(figure: Figure): number {
  const limits = limitsOf(figure, 'y');
  const widths = [3, 5, MOST_Y_TICKS].map((count) => widest(ticksOf(limits, figure.y.scale, count)));
  return Math.ceil(Math.max(...widths)) + LABEL_FONT_SIZE + 18;
}

function areaOf({ width, height }: Size, gutter: number): Rectangle {
  return {
    left: gutter,
    top: MARGIN.top,
    width: Math.max(1, width - gutter - MARGIN.right),
    height: Math.max(1, height - MARGIN.top - MARGIN.bottom),
  };
}

/** As many as there is room to label. */
function xTicks(figure: Figure, width: number): Tick[] {
  const limits = limitsOf(figure, 'x');
  for (let count = Math.max(4, Math.round(width / TICK_SPACING.x)); ; count--) {
    const ticks = ticksOf(limits, figure.x.scale, count);
    if (count === 2 || ticks.length * (widest(ticks) + 10) <= width) return ticks;
  }
}

function axisMarks(figure: Figure, frame: Frame, { left, top, width, height }: Rectangle): Mark[] {
  const [right, bottom] = [left + width, top + height];
  const xs = xTicks(figure, width);
  const yCount = Math.max(3, Math.min(MOST_Y_TICKS, Math.round(height / TICK_SPACING.y)));
  const ys = ticksOf(limitsOf(figure, 'y'), figure.y.scale, yCount);
  // A line one pixel wide is sharp only in the middle of a pixel.
  const xAt = (value: number): number => Math.round(left + frame.x(value)) - 0.5;
  const yAt = (value: number): number => Math.round(top + frame.y(value)) + 0.5;
  const vertical = (value: number, from: number, to: number): Polyline => [xAt(value), from, xAt(value), to];
  const horizontal = (value: number, from: number, to: number): Polyline => [from, yAt(value), to, yAt(value)];
  const minor = (axis: 'x' | 'y'): number[] => minorTicks(limitsOf(figure, axis), figure[axis].scale);
  const label = (text: string, x: number, y: number, size: number, anchor: Label['anchor'] = 'middle'): Label => {
    return { kind: 'label', text, x, y, size, anchor };
  };
  const grid = [
    ...xs.map(({ value }) => vertical(value, top, bottom)),
    ...ys.map(({ value }) => horizontal(value, left, right)),
  ];
  const spines = [
    [left - 0.5, top, left - 0.5, bottom + 0.5, right, bottom + 0.5],
    ...xs.map(({ value }) => vertical(value, bottom + 1, bottom + 1 + TICK_LENGTH)),
    ...ys.map(({ value }) => horizontal(value, left - 1 - TICK_LENGTH, left - 1)),
    ...minor('x').map((value) => vertical(value, bottom + 1, bottom + 1 + TICK_LENGTH / 2)),
    ...minor('y').map((value) => horizontal(value, left - 1 - TICK_LENGTH / 2, left - 1)),
  ];
  return [
    { kind: 'strokes', ink: 'grid', width: 1, lines: grid },
    { kind: 'strokes', ink: 'axis', width: 1, lines: spines },
    ...xs.map((tick) => label(tick.label, xAt(tick.value), bottom + 14, TICK_FONT_SIZE)),
    ...ys.map((tick) => label(tick.label, left - 8, yAt(tick.value), TICK_FONT_SIZE, 'end')),
    label(figure.x.label, left + width / 2, bottom + 31, LABEL_FONT_SIZE),
    { ...label(figure.y.label, LABEL_FONT_SIZE / 2 + 2, top + height / 2, LABEL_FONT_SIZE), upright: true },
  ];
}

export function flatScene(figure: Figure, size: Size, resolution: number, gutter = gutterOf(figure)): Scene {
  const area = areaOf(size, gutter);
  const frame: Frame = {
    width: area.width,
    height: area.height,
    x: projection(figure.x.scale, limitsOf(figure, 'x'), 0, area.width),
    y: projection(figure.y.scale, limitsOf(figure, 'y'), area.height, 0),
  };
  const data = figure.layers.flatMap((layer) => layerMarks(layer, frame, resolution));
  return { area, axes: axisMarks(figure, frame, area), data };
}

/** The values at a pixel of the figure, or null outside its plot area. */
export function valuesAt(figure: Figure, area: Rectangle, x: number, y: number): [number, number] | null {
  const across = (x - area.left) / area.width;
  const up = 1 - (y - area.top) / area.height;
  if (!(across >= 0 && across <= 1 && up >= 0 && up <= 1)) return null;
  return [
    valueAlong(figure.x.scale, limitsOf(figure, 'x'), across),
    valueAlong(figure.y.scale, limitsOf(figure, 'y'), up),
  ];
}
