import * as z from 'zod';
import { recordOf } from '../record-schema';

/** Millimetres across, and the font size in points that suits them. */
export const SIZES = {
  single: { label: 'Single column (85 mm)', width: 85, fontSize: 8 },
  double: { label: 'Double column (175 mm)', width: 175, fontSize: 9 },
  slide: { label: 'Slide (16:9)', width: 254, height: 143, fontSize: 16 },
} as const;

export const LEGEND_PLACES = ['above', 'top left', 'top right', 'bottom left', 'bottom right', 'none'] as const;

export const BOUNDS = { width: [30, 500], height: [20, 1000], fontSize: [4, 36], dpi: [50, 1200] } as const;

function within(name: string, [min, max]: readonly [number, number], unit: string): z.ZodOptional<z.ZodNumber> {
  const message = `${name} must be from ${min} to ${max} ${unit}.`;
  return z.number(message).min(min, message).max(max, message).optional();
}

const limit = z.number('A limit must be a number.').optional();
const axisStyle = z.object({ label: z.string().optional(), min: limit, max: limit });
const plotStyle = z.object({
  title: z.string().optional(),
  x: axisStyle.optional(),
  y: axisStyle.optional(),
  z: axisStyle.optional(),
});

export const figureStyleSchema = z.object({
  size: z.enum(['single', 'double', 'slide', 'custom']).optional(),
  /** These two are for the custom size. */
  width: within('The width', BOUNDS.width, 'mm'),
  height: within('The height', BOUNDS.height, 'mm'),
  fontSize: within('The font size', BOUNDS.fontSize, 'pt'),
  dpi: within('The resolution', BOUNDS.dpi, 'dpi'),
  titles: z.boolean().optional(),
  legend: z.enum(LEGEND_PLACES).optional(),
  view: z.object({ azimuth: z.number(), elevation: z.number() }).optional(),
  /** By the id of each figure of the group. */
  plots: recordOf(plotStyle).optional(),
});

/** How a figure, or the group that it opens, is exported. What is left out is chosen to suit it. */
export type FigureStyle = z.infer<typeof figureStyleSchema>;
export type PlotStyle = z.infer<typeof plotStyle>;
export type AxisStyle = z.infer<typeof axisStyle>;
