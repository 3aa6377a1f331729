import { readFile } from 'node:fs/promises';
import { analysisOf } from '../../app/analyses/catalogue';
import { InputError } from '../../app/errors';
import { joined } from '../../app/export/bytes';
import { figureData } from '../../app/export/figure-data';
import { safeName } from '../../app/export/file-names';
import { latexTable } from '../../app/export/latex-table';
import { methodsParagraph } from '../../app/export/methods';
import { pageOf } from '../../app/export/page';
import type { ExportRequest } from '../../app/export/request';
import { figureSvg } from '../../app/export/svg';
import { csvChunks } from '../../app/figure/data';
import { panelsOf } from '../../app/figure/panels';
import type { Exported } from './exporter';
import { pdfOf } from './pdf';
import { pngOf } from './png';

/** Paths of the files that cannot be bundled as code. */
export interface Assets {
  readonly font: string;
  readonly rasteriser: string;
}

function encoded(chunks: Iterable<string>): Uint8Array {
  return joined(Array.from(chunks, (chunk) => Buffer.from(chunk)));
}

function named<T extends { readonly id: string }>(items: readonly T[], { kind, id }: { kind: string; id: string }): T {
  const item = items.find((each) => each.id === id);
  if (!item) throw new InputError(`This result has no ${kind} called “${id}”.`);
  return item;
}

async function bytesOf(request: ExportRequest, assets: Assets): Promise<Uint8Array> {
  const { result } = request;
  const analysis = analysisOf(result.job.kind);
  if (request.kind === 'data') return encoded(csvChunks(analysis.data(result)));
  if (request.kind === 'methods') return encoded([methodsParagraph(result)]);
  const { tables, figures } = analysis.present(result);
  if (request.kind === 'table') return encoded([latexTable(named(tables, request))]);

  const { format, style } = request;
  const panel = named(panelsOf(figures), request);
  if (format === 'csv') {
    // Columns keep the names that the model has, which other programs can read and people can type.
    return encoded(csvChunks(figureData(figures.filter(({ id }) => panel.figures.some((each) => each.id === id)))));
  }
  const svg = figureSvg(panel, style, format === 'png' ? 'full' : 'compact');
  if (format === 'svg') return encoded([svg]);
  const page = pageOf(panel, style);
  const font = await readFile(assets.font);
  return format === 'pdf' ? pdfOf(svg, page, font) : pngOf(svg, page, font, assets.rasteriser);
}

export async function render(request: ExportRequest, assets: Assets): Promise<Exported> {
  const suggestedName = safeName(request.result.job.kind, 'id' in request ? request.id : request.kind);
  return { bytes: await bytesOf(request, assets), suggestedName, extension: request.format };
}
