import { brief } from '../../../app/figure/numbers';
import { isAutonomous } from '../../../app/model/autonomy';
import { gradients } from '../../../app/model/derivative';
import { nodesOf, readsState } from '../../../app/model/expression';
import type { Model } from '../../../app/model/model';
import { isSwitchOnState } from '../../methods/switches';
import { forcingPeriod } from '../survey';
import type { Measurement, SpectrumRun } from './spectrum-run';
import type { Circumstances } from './verdict';

/** Motion below this part of the range is at most the stepper's own unrest around an equilibrium. */
const REST = 1e-5;
/** A delay that reaches over this part of the whole run is taken to grow without bound. */
const UNBOUNDED_DELAY = 0.25;

/** A run that stopped at its default effort says nothing before this many time scales. */
const FEWEST_SCALES = 20;

function isLinear({ graph, variables }: Model): boolean {
  const rates = variables.map(({ rate }) => rate);
  const integrands = nodesOf(rates).flatMap(({ op, args }) => (op === 'integral' ? [args[0]] : []));
  const partials = gradients(graph, [...rates, ...integrands]).flatMap((gradient) => [...gradient.values()]);
  return !nodesOf(partials).some(readsState) && !nodesOf(rates).some(isSwitchOnState);
}

export function circumstancesOf(run: SpectrumRun, { time, brief: isBrief, chaosEnded }: Measurement): Circumstances {
  const { model, survey } = run.problem;
  const { motion, extent, reach, steps } = run.flow.report();
  let doubt: string | null = null;
  if (reach > UNBOUNDED_DELAY * run.elapsed) {
    doubt =
      'The run is only a few delays long. Run for longer; if a delay grows without bound, there are no exponents to find.';
  } else if (time < Math.min(FEWEST_SCALES * survey.timeScale, run.plan.time / 2)) {
    const step = brief(run.elapsed / steps, 1);
    doubt = `With steps of only ${step}, the run has covered too little of the model’s time scale, ${brief(survey.timeScale, 2)}. Give it a time, or ask for fewer exponents.`;
  } else if (isBrief && chaosEnded !== null) {
    doubt = `The chaos seems to die out at t = ${brief(model.start + chaosEnded, 2)}, near the end of the run. A run twice as long would decide it.`;
  }
  const expansion = Math.log(extent / run.firstExtent);
  return {
    timeScale: survey.timeScale,
    time,
    autonomous: isAutonomous(model),
    periodicForcing: forcingPeriod(model) !== null,
    isLinear: () => isLinear(model),
    atRest: motion < REST,
    expansion,
    doubt,
  };
}
