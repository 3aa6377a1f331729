import { Command } from 'commander';
import { analysisOf } from '../../app/analyses/catalogue';
import { InputError } from '../../app/errors';
import { brief } from '../../app/figure/numbers';
import { isCurrent, jobOf, withAnalysis } from '../../app/study/study';
import { readStudyFile, writeStudyFile } from '../files/study-file';
import { threadsOption } from './flags';
import { exitStatusOf, withWorkers, type Compute } from './session';
import { deliver, EXIT, printable, tell, tellWarnings } from './terminal';

/** Saves after each analysis, so that an interruption loses only the one under way. */
async function runStudy(file: string, out: string, compute: Compute): Promise<number> {
  let study = await readStudyFile(file);
  let status = EXIT.done;
  if (out !== file) await writeStudyFile(out, study);
  const entries = study.models.flatMap((model) => model.analyses.map((analysis) => ({ model, analysis })));
  for (const { model, analysis } of entries) {
    const label = `${model.name}: ${analysis.title}`;
    if (isCurrent(model, analysis)) {
      await deliver([`${printable(label)}: up to date\n`], undefined);
      continue;
    }
    try {
      const result = await compute(jobOf(model, analysis), `${file} (${model.name})`, label);
      // Half a new result is not worth a whole old one.
      if (result.status === 'cancelled' && analysis.result) return EXIT.interrupted;
      study = withAnalysis(study, analysis.id, { result });
      await writeStudyFile(out, study);
      const shown = analysisOf(analysis.kind).present(result);
      const { headline } = shown;
      const outcome = `${result.status} in ${brief(result.seconds, 2)} s${headline ? `. ${headline}` : ''}`;
      await deliver([printable(`${label}: ${outcome}\n`)], undefined);
      tellWarnings(shown);
      status = Math.max(status, exitStatusOf(result));
      if (result.status === 'cancelled') break;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      tell(`${label} was not run.\n${error.message}`);
      status = EXIT.badInput;
    }
  }
  return status;
}

export function runCommand(): Command {
  return new Command('run')
    .description('Compute what is missing or outdated in a study, and save it.')
    .argument('<study>', 'A .delaylab file.')
    .addOption(threadsOption())
    .option('--out <file>', 'Save to this file, and leave the study as it is.')
    .action(async (file: string, { threads, out }: { threads?: number; out?: string }) => {
      process.exitCode = await withWorkers(threads, (compute) => runStudy(file, out ?? file, compute));
    });
}
