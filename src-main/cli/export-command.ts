import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { analysisOf } from '../../app/analyses/catalogue';
import type { Result } from '../../app/analyses/result';
import { InputError } from '../../app/errors';
import { safeName, UniqueNames } from '../../app/export/file-names';
import { FORMATS, type Format, type Subject } from '../../app/export/subject';
import { BOUNDS, figureStyleSchema, SIZES, type FigureStyle } from '../../app/export/style';
import { panelsOf } from '../../app/figure/panels';
import { analysesIn, jobOf, sameJob, type StudyAnalysis, type StudyModel } from '../../app/study/study';
import { Exporter } from '../export/exporter';
import { writeAtomically } from '../files/atomic-write';
import { cannot } from '../files/failures';
import { readStudyFile } from '../files/study-file';
import { tellProblems } from './study-update';
import { EXIT, say, tell } from './terminal';

interface Options extends Pick<FigureStyle, 'size' | 'dpi'> {
  readonly out: string;
  readonly format: Format;
}

function subjectsOf({ styles }: StudyAnalysis, result: Result, format: Format, forced: FigureStyle): Subject[] {
  if (format === 'txt') return [{ kind: 'methods', format }];
  const { figures, tables } = analysisOf(result.job.kind).present(result);
  if (format === 'tex') return tables.map(({ id }) => ({ kind: 'table', format, id }));
  const panels = panelsOf(figures).map(({ id }): Subject => ({
    kind: 'figure',
    format,
    id,
    style: { ...styles[id], ...forced },
  }));
  return format === 'csv' ? [{ kind: 'data', format }, ...panels] : panels;
}

function caveatOf(model: StudyModel, analysis: StudyAnalysis): string | null {
  const { result } = analysis;
  if (!result) return 'has no result, and is left out';
  if (!sameJob(result.job, jobOf(model, analysis)))
    return 'is outdated: its model or settings have changed since it ran';
  return result.status === 'done' ? null : 'did not run to its end';
}

async function write(folder: string, name: string, bytes: Uint8Array): Promise<void> {
  const path = join(folder, name);
  await mkdir(folder, { recursive: true })
    .then(() => writeAtomically(path, bytes))
    .catch(cannot('write', path));
  await say(path);
}

/** What cannot be drawn is reported, and the rest is still written. */
async function exportStudy(file: string, { out, format, ...flags }: Options, exporter: Exporter): Promise<number> {
  const { data: forced, error: fault } = figureStyleSchema.safeParse(flags);
  if (fault) throw new InputError(fault.issues[0].message);
  const { study, problems } = await readStudyFile(file);
  tellProblems(file, problems);
  const names = new UniqueNames();
  let [status, written] = [EXIT.done, 0];
  for (const { model, analysis } of analysesIn(study)) {
    const label = `“${model.name}: ${analysis.title}”`;
    const attempt = async <T>(work: () => T | Promise<T>): Promise<T | undefined> => {
      try {
        return await work();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        tell(`${label} could not be exported. ${error.message}`);
        status = EXIT.failed;
        return undefined;
      }
    };
    const caveat = caveatOf(model, analysis);
    if (caveat) tell(`Warning: ${label} ${caveat}. “delaylab run” computes it.`);
    const { result } = analysis;
    if (!result) continue;
    for (const subject of (await attempt(() => subjectsOf(analysis, result, format, forced))) ?? []) {
      const name = names.claim(safeName(model.name, analysis.title, 'id' in subject ? subject.id : subject.kind));
      const exported = await attempt(() => exporter.render({ ...subject, result }));
      if (!exported) continue;
      await write(out, `${name}.${exported.extension}`, exported.bytes);
      written++;
    }
  }
  if (written === 0) tell(`${file} has nothing to export as ${format}.`);
  return written === 0 ? EXIT.failed : status;
}

export function exportCommand(): Command {
  const formats = 'svg, pdf and png are figures, csv is data, tex is tables, and txt is a paragraph on the methods.';
  return new Command('export')
    .description('Write the figures, data, tables or methods of a study’s results, as the window does.')
    .argument('<study>', 'A .delaylab file.')
    .requiredOption('--out <folder>', 'Where to write. Files of the same names are replaced.')
    .addOption(new Option('--format <format>', formats).choices(FORMATS).default('svg'))
    .addOption(new Option('--size <size>', 'In place of each figure’s saved size.').choices(Object.keys(SIZES)))
    .option('--dpi <number>', `In place of each figure’s saved resolution: ${BOUNDS.dpi.join(' to ')}.`, Number)
    .action(async (file: string, options: Options) => {
      const exporter = new Exporter(__dirname);
      try {
        process.exitCode = await exportStudy(file, options, exporter);
      } finally {
        await exporter.close();
      }
    });
}
