import * as z from 'zod';
import type { Result } from '../analyses/result';
import { resultSchema } from '../study/schema';
import { figureStyleSchema, type FigureStyle } from './style';

export const FORMATS = ['svg', 'pdf', 'png', 'csv', 'tex', 'txt'] as const;
export type Format = (typeof FORMATS)[number];
export type FigureFormat = 'svg' | 'pdf' | 'png' | 'csv';

/** A figure's id stands for the whole group that it opens. */
export type Subject =
  | { readonly kind: 'figure'; readonly format: FigureFormat; readonly id: string; readonly style: FigureStyle }
  | { readonly kind: 'data'; readonly format: 'csv' }
  | { readonly kind: 'table'; readonly format: 'tex'; readonly id: string }
  | { readonly kind: 'methods'; readonly format: 'txt' };

export type ExportRequest = Subject & { readonly result: Result };

const result = resultSchema(z.instanceof(Float64Array));

export const exportRequestSchema: z.ZodType<ExportRequest> = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('figure'),
    format: z.enum(['svg', 'pdf', 'png', 'csv']),
    id: z.string(),
    style: figureStyleSchema,
    result,
  }),
  z.object({ kind: z.literal('data'), format: z.literal('csv'), result }),
  z.object({ kind: z.literal('table'), format: z.literal('tex'), id: z.string(), result }),
  z.object({ kind: z.literal('methods'), format: z.literal('txt'), result }),
]);
