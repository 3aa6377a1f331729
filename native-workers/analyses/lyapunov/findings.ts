/** From runs to what is reported: the exponents, what follows from them, and how far they can be trusted. */
import { exponentName, type LyapunovFacts } from '../../../app/analyses/lyapunov';
import { note, warning } from '../../../app/analyses/remarks';
import { resolutionRemarks } from '../../../app/analyses/solver-fields';
import { brief } from '../../../app/figure/numbers';
import { systemOf } from '../../compile/system';
import type { Findings } from '../task';
import { circumstancesOf } from './circumstances';
import { AGREEMENT_ERRORS, AGREEMENT_TOLERANCE, compare, roundingRemark, type Conclusion } from './comparison';
import type { CrossCheck } from './cross-check';
import { measuresOf } from './measures';
import type { Goal } from './run-length';
import type { SpectrumRun } from './spectrum-run';
import { verdictOn } from './verdict';
import { lacksZero, withZeroAllowance } from './zero-exponent';

/** A tangent of which N misses more than this may belong to the discretisation, and not to the model. Empirical. */
const SPURIOUS_TANGENT = 0.15;

/** A run by itself, of which nothing is confirmed. */
function alone(run: SpectrumRun, confirmed: false | null): Conclusion {
  const { exponents, sumErrors, firstRounded } = run.measure();
  const facts = run.problem.factsOf(run.solver, run.flow);
  const remarks = resolutionRemarks(facts);
  const spurious = facts.truncation.slice(1).findIndex((missed) => missed > SPURIOUS_TANGENT);
  if (spurious >= 0) {
    remarks.push(
      warning(
        `N = ${facts.order} does not resolve the tangent of ${exponentName(spurious)}. From there on, the exponents may be those of the discretisation.`,
      ),
    );
  }
  if (firstRounded < exponents.length) remarks.push(roundingRemark(firstRounded));
  remarks.push(
    note('One method ran alone, so the errors are statistical only, and say nothing of the discretisation.'),
  );
  return { exponents: exponents.map((each) => ({ ...each, confirmed })), sumErrors, remarks };
}

function crossChecked(check: CrossCheck): Conclusion {
  const [first, second] = check.sides;
  if (!second) return alone(check.runs[0], false);
  const conclusion = compare(first, second, check.runs[0].problem.survey.timeScale);
  const pair =
    second.solver.method === 'direct'
      ? `two direct runs, one much tighter, because ${check.whyNotGalerkin}`
      : 'Galerkin and the direct method';
  const rule = `“Confirmed” compares ${pair}: they agree within ${AGREEMENT_ERRORS} standard errors plus ${100 * AGREEMENT_TOLERANCE} %.`;
  return { ...conclusion, remarks: [...conclusion.remarks, note(rule)] };
}

function conclude(
  runs: readonly SpectrumRun[],
  conclusion: Conclusion,
  goal: Goal,
  failed: boolean,
  whyNotGalerkin: string | null = null,
): Findings<LyapunovFacts> {
  const { model, survey } = runs[0].problem;
  const { timeScale } = survey;
  const measurements = runs.map((run) => run.measure());
  const each = runs.map((run, i) => circumstancesOf(run, measurements[i]));
  let { exponents } = conclusion;
  let doubt = failed
    ? 'The run failed, so these numbers describe only the stretch before that.'
    : (each.find((one) => one.doubt)?.doubt ?? null);
  const remarks = [...conclusion.remarks];

  const verdicts = new Set(each.map((one, i) => verdictOn(measurements[i].exponents, one).verdict));
  if (lacksZero(exponents, each[0])) {
    doubt ??=
      'The model is autonomous and keeps moving, so one exponent must be zero, but none is. Tighten the tolerance, or raise N.';
  } else if (exponents[0].confirmed === false && (runs.length < 2 || verdicts.size > 1)) {
    doubt ??=
      'The largest exponent is unconfirmed. A longer or tighter run may decide it; so may another history, if the model has several attractors.';
  }
  if (doubt) exponents = exponents.map((exponent) => ({ ...exponent, confirmed: exponent.confirmed && false }));
  const verdict = verdictOn(exponents, { ...each[0], doubt });
  exponents = withZeroAllowance(exponents, each[0]);

  const { chaosEnded } = measurements.find((one) => one.chaosEnded !== null && !one.brief) ?? { chaosEnded: null };
  if (chaosEnded !== null) {
    remarks.unshift(
      warning(
        `The solution was chaotic until about t = ${brief(model.start + chaosEnded, 2)}, and then settled. The exponents describe what came after.`,
      ),
    );
  }
  if (runs.some((run) => goal.isSpent(run) && goal.shortfall(run) > 1)) {
    remarks.push(
      note(
        'The run stopped at its default effort, short of the default precision. Ask for a precision or a time to go further.',
      ),
    );
  }
  const complete = systemOf(model).reads.length === 0 && exponents.length === model.variables.length;
  const measures = measuresOf({ exponents, sumErrors: conclusion.sumErrors, timeScale, complete });
  const used = exponents.slice(0, Math.floor(measures.kaplanYorke ?? 0) + 1);
  if (measures.entropy > 0 && runs.length > 1 && used.some(({ confirmed }) => !confirmed)) {
    remarks.push(warning('The dimension and the entropy rest on an unconfirmed exponent.'));
  }
  const runFacts = runs.map((run, i) => {
    const { transient, time, exponents: own } = measurements[i];
    return {
      ...run.problem.factsOf(run.solver, run.flow),
      transient,
      time,
      interval: run.meanInterval,
      exponents: own,
    };
  });
  return {
    facts: { exponents, ...verdict, ...measures, timeScale, whyNotGalerkin, runs: runFacts, remarks },
    arrays: runs[0].runningEstimates(),
  };
}

const NOTHING_YET = { facts: null, arrays: {} };

export function findingsOfRun(run: SpectrumRun, goal: Goal, failed: boolean): Findings<LyapunovFacts> {
  return run.hasMeasurement ? conclude([run], alone(run, null), goal, failed) : NOTHING_YET;
}

export function findingsOfCheck(check: CrossCheck, goal: Goal, failed: boolean): Findings<LyapunovFacts> {
  if (!check.runs[0]?.hasMeasurement) return NOTHING_YET;
  return conclude(
    check.runs.filter((run) => run.hasMeasurement),
    crossChecked(check),
    goal,
    failed,
    check.whyNotGalerkin,
  );
}
