import { decimate, type Polyline } from '../../app/figure/decimate';
import type { Layer, RuleLayer } from '../../app/figure/figure';
import type { Frame } from '../../app/figure/frame';
import { colourAt } from '../../app/figure/palette';

/** Empirical: a canvas takes far longer over one path that crosses itself often than over its pieces. */
const POINTS_PER_STROKE = 200;
/** Empirical: with more points than this, a line is drawn one pixel wide, which shows more and is much faster. */
const DENSE = 5000;

function ruleLine({ axis, value }: RuleLayer, frame: Frame): Polyline {
  const at = frame[axis](value);
  return axis === 'x' ? [at, 0, at, frame.height] : [0, at, frame.width, at];
}

function stroke(context: CanvasRenderingContext2D, lines: readonly Polyline[]): void {
  if (lines.reduce((sum, line) => sum + line.length / 2, 0) > DENSE) context.lineWidth = 1;
  let points = 0;
  context.beginPath();
  for (const line of lines) {
    context.moveTo(line[0], line[1]);
    for (let i = 2; i < line.length; i += 2) {
      context.lineTo(line[i], line[i + 1]);
      if (++points % POINTS_PER_STROKE !== 0) continue;
      context.stroke();
      context.beginPath();
      context.moveTo(line[i], line[i + 1]);
    }
  }
  context.stroke();
}

/**
 * Draws with the origin at the frame's corner.
 * @param pixelRatio the canvas's pixels in one CSS pixel.
 */
export function drawLayer(context: CanvasRenderingContext2D, layer: Layer, frame: Frame, pixelRatio: number): void {
  const dashed = layer.kind === 'rule' || layer.dashed;
  context.strokeStyle = colourAt(layer.colour);
  context.lineWidth = 1.25 * pixelRatio;
  context.lineJoin = context.lineCap = 'round';
  context.setLineDash(dashed ? [5 * pixelRatio, 5 * pixelRatio] : []);
  switch (layer.kind) {
    case 'line':
      return stroke(context, decimate(layer.x, layer.y, frame));
    case 'rule':
      return stroke(context, [ruleLine(layer, frame)]);
  }
}
