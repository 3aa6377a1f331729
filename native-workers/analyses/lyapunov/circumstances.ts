import { brief } from '../../../app/figure/numbers';
import { isAutonomous } from '../../../app/model/autonomy';
import type { Measurement, SpectrumRun } from './spectrum-run';
import type { Circumstances } from './verdict';

/** Motion below this part of the range is at most the stepper's own unrest around an equilibrium. */
const REST = 1e-5;
/** A delay that reaches over this part of the whole run is taken to grow without bound. */
const UNBOUNDED_DELAY = 0.25;

export function circumstancesOf(run: SpectrumRun, { time, brief: isBrief, chaosEnded }: Measurement): Circumstances {
  const { model, survey } = run.problem;
  const { motion, extent, reach } = run.flow.report();
  let doubt: string | null = null;
  if (reach > UNBOUNDED_DELAY * run.elapsed) {
    doubt =
      'The run is only a few delays long. Run for longer; if a delay grows without bound, there are no exponents to find.';
  } else if (isBrief && chaosEnded !== null) {
    doubt = `The chaos seems to die out at t = ${brief(model.start + chaosEnded, 2)}, near the end of the run. A run twice as long would decide it.`;
  }
  const expansion = Math.log(extent / run.firstExtent);
  return {
    timeScale: survey.timeScale,
    time,
    autonomous: isAutonomous(model),
    atRest: motion < REST,
    expansion,
    doubt,
  };
}
