import type { SettingsOf } from '../../../app/analyses/fields';
import type { LYAPUNOV_FIELDS } from '../../../app/analyses/lyapunov';
import type { Problem } from '../problem';
import type { Monitor } from '../task';
import { circumstancesOf } from './circumstances';
import { isPositive, sizesOf } from './scales';
import type { RunPlan, SpectrumRun } from './spectrum-run';
import { isEscaping, verdictOn } from './verdict';

type Settings = Pick<SettingsOf<typeof LYAPUNOV_FIELDS>, 'count' | 'seed' | 'time' | 'transient' | 'precision'>;

/** In time scales. */
const TRANSIENT = 100;
const FIRST_LENGTH = 400;
const LONGEST = 1e8;
const PRECISION = 0.01;
/** The work, in about nanoseconds, after which a run of automatic length stops short of the default precision. */
const BUDGET = 5e9;

export function planOf(problem: Problem, { count, seed, time, transient }: Omit<Settings, 'precision'>): RunPlan {
  const length = time ?? FIRST_LENGTH * problem.survey.timeScale;
  const before = transient ?? Math.min(TRANSIENT * problem.survey.timeScale, length / 2, problem.spareTime(time));
  problem.requireData(before + (time ?? 0));
  return { count, seed, time: time ?? Math.min(length, problem.room - before), transient: before };
}

/** When a run is long enough: at a given time, or at a precision. */
export class Goal {
  readonly precision: number | null;
  /** Whether the user left the effort to us. */
  readonly isBudgeted: boolean;

  /** Where the mean of several chaotic runs is reported, each may be that much less precise. */
  constructor(
    private readonly settings: Settings,
    private readonly runs: number,
  ) {
    this.precision = settings.precision ?? (settings.time === null ? PRECISION : null);
    this.isBudgeted = settings.precision === null && settings.time === null;
  }

  /** By what factor the run is too short. Errors fall as 1/√time, at the least. */
  shortfall(run: SpectrumRun): number {
    if (this.precision === null) return 0;
    const measurement = run.measure();
    const { exponents, scatters, firstRounded } = measurement;
    const circumstances = circumstancesOf(run, measurement);
    const chaotic = isPositive(exponents[0], circumstances.timeScale);
    const target = this.precision * (chaotic ? Math.sqrt(this.runs) : 1);
    const sizes = sizesOf(exponents, circumstances.timeScale);
    const ratios = exponents
      .slice(0, Math.max(1, firstRounded))
      .map(({ error }, j) => (chaotic && this.isBudgeted ? scatters[j] : error) / (target * sizes[j]));
    const open =
      !circumstances.atRest &&
      !isEscaping(exponents[0], circumstances) &&
      verdictOn(exponents, circumstances).verdict === 'undecided';
    return Math.max(Math.max(...ratios) ** 2, open ? 2 : 0);
  }

  /** A precision that the user asked for, with no time to cut it short, is a promise about the errors that are shown. */
  get promised(): number | null {
    return this.settings.time === null ? this.settings.precision : null;
  }

  isSpent(run: SpectrumRun, share = 1): boolean {
    return this.isBudgeted && run.flow.report().work > share * BUDGET;
  }

  /** With both a time and a precision, the time is the most that the run may take. */
  pursue(run: SpectrumRun, monitor: Monitor): void {
    const { timeScale } = run.problem.survey;
    const most = this.settings.time ?? Math.min(LONGEST * timeScale, run.mostTime);
    let length = this.precision === null ? most : Math.min(most, Math.max(run.log.time, FIRST_LENGTH * timeScale));
    let expected = this.precision === null ? length : 8 * length;
    let fraction = 0;
    const tick = (): void =>
      monitor.tick((fraction = Math.max(fraction, run.elapsed / (run.plan.transient + expected))));
    for (;;) {
      run.runTo(length, tick, (share) => this.isSpent(run, share));
      const shortfall = this.shortfall(run);
      if (shortfall <= 1 || length >= most || this.isSpent(run)) return;
      expected = Math.min(most, 1.2 * shortfall * length);
      // Bounded wobbles, as on a cycle, average out faster than noise, so the forecast is not trusted far ahead.
      length = Math.min(expected, 2 * length);
    }
  }
}
