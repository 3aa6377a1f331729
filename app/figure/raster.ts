// Layers with too many points for strokes, as pixels. The constants here are empirical: they were chosen by eye.
import { quantile, ticks } from 'd3-array';
import { rgb } from 'd3-color';
import { Coverage } from './coverage';
import type { Points } from './figure';
import type { Frame } from './frame';
import { colourAt } from './palette';
import type { Raster } from './scene';

/** With fewer points than these, a speck is three or two pixels wide, so that a periodic orbit's few still show. */
const FEW_DOTS = 3000;
const SOME_DOTS = 15_000;
/** On average over the frame. With fewer, a density looks grainy. */
const POINTS_PER_BIN = 8;
/** Enough cells to estimate a quantile from. A prime stride does not fall into step with the rows. */
const SAMPLING_STRIDE = 7;

/** The amount of ink that this share of the inked cells stays under. */
function inkLevel({ cells }: Coverage, share: number): number {
  const inked: number[] = [];
  for (let i = 0; i < cells.length; i += SAMPLING_STRIDE) if (cells[i] > 0) inked.push(cells[i]);
  return quantile(inked, share) ?? 1;
}

/** The points in the frame, counted as far as `enough`. Specks and bins follow these, and so suit any zoom. */
function countInView({ x, y }: Points, frame: Frame, enough: number): number {
  let count = 0;
  for (let i = 0; i < x.length && count < enough; i++) {
    const left = frame.x(x[i]);
    const top = frame.y(y[i]);
    if (left >= 0 && left <= frame.width && top >= 0 && top <= frame.height) count++;
  }
  return count;
}

function lightOf(tone: number): number {
  return 1 - 0.7 * Math.max(0, tone - 1);
}

/** A tone from 0 to 1 goes from clear to the layer's colour, and from 1 to 2 on to a dark shade of it. */
function shade({ width, height, cells }: Coverage, colour: number, toneOf: (ink: number) => number): Raster {
  const { r, g, b } = rgb(colourAt(colour));
  const pixels = new Uint8ClampedArray(4 * cells.length);
  for (let i = 0; i < cells.length; i++) {
    if (cells[i] === 0) continue;
    const tone = Math.min(toneOf(cells[i]), 2);
    const light = lightOf(tone);
    pixels[4 * i] = r * light;
    pixels[4 * i + 1] = g * light;
    pixels[4 * i + 2] = b * light;
    pixels[4 * i + 3] = 255 * tone;
  }
  return { kind: 'raster', width, height, pixels };
}

/** Translucent ink: the more of it there is overall, the fainter one stroke, so that crowded parts keep their structure. */
function translucent(coverage: Coverage, colour: number, faintest: number): Raster {
  const strength = Math.max(faintest, Math.min(1.6, 1.6 / inkLevel(coverage, 0.8)));
  return shade(coverage, colour, (ink) => (1.45 * strength * ink) / (1 + strength * ink));
}

export function lineRaster(layer: Points, frame: Frame, resolution: number): Raster {
  const coverage = new Coverage(frame, resolution);
  coverage.addLine(layer);
  return translucent(coverage, layer.colour, 0.02);
}

export function dotsRaster(layer: Points, frame: Frame, resolution: number): Raster {
  const count = countInView(layer, frame, SOME_DOTS);
  const side = count < FEW_DOTS ? 3 : count < SOME_DOTS ? 2 : 1;
  const coverage = new Coverage(frame, resolution);
  coverage.addPoints(layer, Math.max(1, Math.round(side * resolution)));
  return translucent(coverage, layer.colour, side > 1 ? 1 : 0.3);
}

/** It follows a power of the relative density, so that rare excursions still show. */
function densityTone(relative: number): number {
  return 2 * relative ** 0.75;
}

/** The colours of relative densities from 0 to 1, in equal steps, for a colour bar. */
export function densityColours(colour: number): string[] {
  const { r, g, b } = rgb(colourAt(colour));
  return ticks(0, 1, 20)
    .map(densityTone)
    .map((tone) => rgb(r * lightOf(tone), g * lightOf(tone), b * lightOf(tone), Math.min(1, tone)).formatRgb());
}

/** The bins shrink as points are added. */
export function densityRaster(layer: Points, frame: Frame, resolution: number): Raster {
  const binsPerPixel = Math.sqrt(countInView(layer, frame, Infinity) / POINTS_PER_BIN / (frame.width * frame.height));
  const coverage = new Coverage(frame, Math.min(resolution, Math.max(0.25, binsPerPixel)));
  coverage.addPoints(layer, 1);
  const full = 1.25 * inkLevel(coverage, 0.99);
  return shade(coverage, layer.colour, (count) => densityTone(count / full));
}
