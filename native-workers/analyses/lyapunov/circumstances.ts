import type { Estimate } from '../../../app/analyses/lyapunov';
import { brief } from '../../../app/figure/numbers';
import { isAutonomous } from '../../../app/model/autonomy';
import { isZero, sizesOf } from './scales';
import type { Measurement, SpectrumRun } from './spectrum-run';
import type { Circumstances } from './verdict';

/** Motion below this part of the range is at most the stepper's own unrest around an equilibrium. */
const REST = 1e-5;
/** A delay that reaches over this part of the whole run is taken to grow without bound. */
const UNBOUNDED_DELAY = 0.25;

export function circumstancesOf(run: SpectrumRun, { time, brief: isBrief, chaosEnded }: Measurement): Circumstances {
  const { model, past, survey } = run.problem;
  const { motion, extent, reach } = run.flow.report();
  let doubt: string | null = null;
  if (reach > UNBOUNDED_DELAY * run.elapsed) {
    doubt =
      'The run is only a few delays long. Run for longer; if a delay grows without bound, there are no exponents to find.';
  } else if (isBrief && chaosEnded !== null) {
    doubt = `The chaos seems to die out at t = ${brief(past.start + chaosEnded, 2)}, near the end of the run. A run twice as long would decide it.`;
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

/** The zero exponent may be off by this part of the spectrum's size, as two runs that agree may be. */
const ZERO_TOLERANCE = 0.005;
/** A solution that has had this many e-foldings in which to come to rest, and has not, is not going to. */
const TIME_TO_REST = 30;

/** An autonomous flow that keeps moving has an exponent of 0, from a shift in time. Says whether that is missing. */
export function lacksZero(
  exponents: readonly Estimate[],
  { autonomous, atRest, timeScale, time, expansion }: Circumstances,
): boolean {
  const [first, last] = [exponents[0].value, exponents[exponents.length - 1].value];
  if (!autonomous || atRest || last > 0 || expansion > 5 || (first < 0 && -first * time < TIME_TO_REST)) return false;
  const sizes = sizesOf(exponents, timeScale);
  return !exponents.some(({ value, error }, j) =>
    isZero({ value, error: error + (ZERO_TOLERANCE * sizes[j]) / 3 }, timeScale),
  );
}
