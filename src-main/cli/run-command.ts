import { Command } from 'commander';
import { analysisOf } from '../../app/analyses/catalogue';
import { InputError } from '../../app/errors';
import { brief } from '../../app/figure/numbers';
import { isCurrent, jobOf, withAnalysis } from '../../app/study/study';
import { threadsOption } from './flags';
import { exitStatusOf, withWorkers, type Compute } from './session';
import { outOption, StudyUpdate } from './study-update';
import { deliver, EXIT, printable, tell, tellWarnings } from './terminal';

/** Saves after each analysis, so that an interruption loses only the one under way. */
async function runStudy(file: string, out: string | undefined, compute: Compute): Promise<number> {
  const update = await StudyUpdate.open(file, out);
  let status = EXIT.done;
  const entries = update.study.models.flatMap((model) => model.analyses.map((analysis) => ({ model, analysis })));
  for (const { model, analysis } of entries) {
    const label = `${model.name}: ${analysis.title}`;
    if (isCurrent(model, analysis)) {
      await deliver([`${printable(label)}: up to date\n`], undefined);
      continue;
    }
    const result = await compute(jobOf(model, analysis), `${file} (${model.name})`, label).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      tell(`${label} was not run.\n${error.message}`);
      status = EXIT.badInput;
    });
    if (!result) continue;
    // Half a new result is not worth a whole old one.
    if (result.status === 'cancelled' && analysis.result) return EXIT.interrupted;
    await update.save(withAnalysis(update.study, analysis.id, { result }));
    const shown = analysisOf(analysis.kind).present(result);
    const { headline } = shown;
    const outcome = `${result.status} in ${brief(result.seconds, 2)} s${headline ? `. ${headline}` : ''}`;
    await deliver([printable(`${label}: ${outcome}\n`)], undefined);
    tellWarnings(shown);
    status = Math.max(status, exitStatusOf(result));
    if (result.status === 'cancelled') break;
  }
  return status;
}

export function runCommand(): Command {
  return new Command('run')
    .description('Compute what is missing or outdated in a study, and save it.')
    .argument('<study>', 'A .delaylab file.')
    .addOption(threadsOption())
    .addOption(outOption())
    .action(async (file: string, { threads, out }: { threads?: number; out?: string }) => {
      process.exitCode = await withWorkers(threads, (compute) => runStudy(file, out, compute));
    });
}
