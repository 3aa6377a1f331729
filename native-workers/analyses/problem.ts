import type { Method, SolverFacts, SolverSettings } from '../../app/analyses/solver-fields';
import type { Model } from '../../app/model/model';
import type { Flow } from '../methods/flow';
import { pastOf, type Past } from '../methods/past';
import { startFlow } from '../methods/start-flow';
import { surveyOf, type Survey } from './survey';
import type { Monitor } from './task';

/** A method with everything about it decided. */
export interface Solver {
  readonly method: Method;
  /** Null for the direct method. */
  readonly order: number | null;
  readonly tolerance: number;
}

/** A model with its past, ready to be run by any solver. */
export class Problem {
  private surveyed: Survey | undefined;

  constructor(
    readonly model: Model,
    readonly settings: SolverSettings,
    readonly monitor: Monitor,
    readonly past: Past = pastOf(model),
  ) {}

  /** Made only if some setting was left to us. */
  get survey(): Survey {
    return (this.surveyed ??= surveyOf(this.model, this.past, this.monitor));
  }

  /** The same model from another past. */
  from(past: Past): Problem {
    const other = new Problem(this.model, this.settings, this.monitor, past);
    other.surveyed = this.surveyed;
    return other;
  }

  start({ method, order, tolerance }: Solver, { tangents = 0, seed = 0, end = Infinity } = {}): Flow {
    const longestStep = this.settings.longestStep ?? Infinity;
    return startFlow(method, this.model, {
      order: order ?? 0,
      tolerance,
      tangents,
      seed,
      past: this.past,
      end,
      longestStep,
    });
  }

  factsOf(solver: Solver, flow: Flow): SolverFacts {
    const { steps, stiffSteps, truncation } = flow.report();
    const meanStep = (flow.time - this.past.start) / Math.max(1, steps);
    // A solution that has blown up has no finite figure, and is certainly not resolved.
    return {
      ...solver,
      steps,
      meanStep,
      stiff: stiffSteps > 0,
      truncation: truncation.map((part) => (part < 1 ? part : 1)),
    };
  }
}
