import { analysisOf } from '../../app/analyses/catalogue';
import type { SettingValue } from '../../app/analyses/fields';
import type { Result } from '../../app/analyses/result';
import { valueOf, type Bridge, type Command, type OpenedStudy } from '../../app/bridge';
import { messageOf } from '../../app/errors';
import { EXAMPLES } from '../../app/examples/catalogue';
import { blankStudy, firstStudy } from '../../app/examples/studies';
import type { Offer } from '../../app/figure/figure';
import { checkModel } from '../../app/model/check';
import { withParameter } from '../../app/model/edit';
import {
  isCurrent,
  jobOf,
  sameJob,
  withAnalysis,
  withModel,
  type StudyAnalysis,
  type StudyModel,
} from '../../app/study/study';
import { AnalysisList } from './analysis-list.svelte';
import { afterCarryingOn } from './carry-on';
import { StudyDocument } from './document.svelte';
import { Runs } from './runs.svelte';
import { isEmpty, settingsObstacle, standingOf, type Standing } from './standing';

/** What the window shows, and all that the user can do to it. */
export class Workspace {
  document = $state.raw(new StudyDocument({ study: firstStudy(), fileName: null }));
  /** The ids of what is shown. The first model and its first analysis stand in for ones that are not there. */
  modelId = $state<string | null>(null);
  analysisId = $state<string | null>(null);
  /** Why the last command failed. */
  failure = $state<string | null>(null);
  runningAll = $state(false);

  readonly runs: Runs;
  readonly analyses: AnalysisList = new AnalysisList(this);
  readonly model = $derived(
    this.document.study.models.find(({ id }) => id === this.modelId) ?? this.document.study.models[0],
  );
  readonly analysis = $derived(
    this.model.analyses.find(({ id }) => id === this.analysisId) ?? this.model.analyses.at(0),
  );
  readonly text = $derived(this.model.text);
  readonly checked = $derived(checkModel(this.text));

  readonly #bridge: Bridge;
  /** File commands wait for each other, so that a save cannot land in the file that was opened after it. */
  #fileCommands: Promise<unknown> = Promise.resolve();

  constructor(bridge: Bridge) {
    this.#bridge = bridge;
    this.runs = new Runs(bridge);
    bridge.onCommand((command) => void this.perform(command));
  }

  /** Whether closing now would lose anything. */
  get unsaved(): boolean {
    return this.document.edited || this.runs.busy;
  }

  /** The analyses of the model that can be run and have no current result. */
  get pending(): StudyAnalysis[] {
    return this.model.analyses.filter((analysis) => !isCurrent(this.model, analysis) && !this.obstacle(analysis));
  }

  standing(analysis: StudyAnalysis): Standing {
    return standingOf(this.model, analysis, this.runs.of(analysis.id) !== undefined);
  }

  /** Holds for the result of a run that is still going, too. */
  isOutdated(analysis: StudyAnalysis, result: Result): boolean {
    return !sameJob(result.job, jobOf(this.model, analysis));
  }

  /** Why an analysis cannot be run now, or null if it can. */
  obstacle(analysis: StudyAnalysis): string | null {
    return this.checked.model ? settingsObstacle(analysis) : 'Correct the errors in the model to run.';
  }

  /** Why the engine would not run an analysis, for as long as nothing has been changed. */
  refusal(analysis: StudyAnalysis): string | null {
    const refusal = this.runs.refusalOf(analysis.id);
    return refusal && sameJob(refusal.job, jobOf(this.model, analysis)) ? refusal.message : null;
  }

  setTitle(title: string): void {
    this.document.edit((study) => ({ ...study, title }));
  }

  setText(text: string): void {
    if (text !== this.text) this.document.edit((study) => withModel(study, this.model.id, { text }));
  }

  setParameter(name: string, value: number): void {
    this.setText(withParameter(this.text, name, value));
  }

  setSetting(key: string, value: SettingValue): void {
    const { analysis } = this;
    if (!analysis || analysis.settings[key] === value) return;
    this.document.edit((study) =>
      withAnalysis(study, analysis.id, { settings: { ...analysis.settings, [key]: value } }),
    );
  }

  /** Opens and runs what the analysis suggests for a click at these values of its figure. */
  pick(result: Result, x: number, y: number): Promise<void> {
    return this.#reporting(async () => {
      const suggestion = analysisOf(result.job.kind).pick(result, x, y);
      if (!suggestion) return;
      this.analyses.follow(suggestion);
      if (this.analysis && !isCurrent(this.model, this.analysis)) await this.#run(this.model, this.analysis);
    });
  }

  /** Changes the settings as the result that is shown offers, and runs. */
  accept({ settings: changes, carriesOn }: Offer): Promise<void> {
    return this.#reporting(async () => {
      const { document, model, analysis } = this;
      if (!analysis?.result || !isCurrent(model, analysis) || this.runs.of(analysis.id)) return;
      const settings = { ...analysis.settings, ...changes };
      document.edit((study) => withAnalysis(study, analysis.id, { settings }));
      if (!carriesOn) return this.#run(model, { ...analysis, settings });
      const job = jobOf(model, { ...analysis, settings });
      const keep = (result: Result): void => {
        document.edit((study) => afterCarryingOn(study, analysis, result));
        const failure = result.parts.at(0)?.failure;
        if (failure)
          this.failure = `The longer run failed, so the earlier result is kept. ${failure.message} ${failure.remedy}`;
      };
      return this.runs.start(analysis.id, job, keep, analysis.result);
    });
  }

  start(): Promise<void> {
    return this.#inTurn(async () => this.#show(await valueOf(this.#bridge.openAtStart())));
  }

  /** Never rejects: a failure is put in `failure`. */
  perform(command: Command): Promise<void> {
    switch (command) {
      case 'run':
        return this.#reporting(async () => this.analysis && this.#run(this.model, this.analysis));
      case 'run-all':
        return this.#reporting(() => this.#runAll());
      case 'cancel':
        return this.#reporting(async () =>
          this.runningAll ? this.runs.cancelAll() : this.analysis && this.runs.cancel(this.analysis.id),
        );
      case 'save':
        return this.#inTurn(() => this.#save('same-file'));
      case 'save-as':
        return this.#inTurn(() => this.#save('ask'));
      case 'new':
        return this.#leaving(() => this.#show({ study: blankStudy(), fileName: null }));
      case 'open':
        return this.#leaving(async () => this.#show(await valueOf(this.#bridge.open())));
      case 'close':
        return this.#leaving(() => valueOf(this.#bridge.close()));
      default: {
        const study = EXAMPLES.find(({ id }) => command === `example:${id}`)?.study();
        return study ? this.#leaving(() => this.#show({ study, fileName: null })) : Promise.resolve();
      }
    }
  }

  /** Tells whether the run was cancelled. */
  async #run(model: StudyModel, analysis: StudyAnalysis): Promise<boolean> {
    const { document } = this;
    if (this.obstacle(analysis)) return false;
    return this.runs.start(analysis.id, jobOf(model, analysis), (result) => {
      // A run that was stopped before it had anything leaves the earlier result in place.
      if (result.status === 'cancelled' && isEmpty(result)) return;
      document.edit((study) => withAnalysis(study, analysis.id, { result }));
    });
  }

  /** One after another, so that each has all the cores and reports its own cost. Cancelling one stops the rest. */
  async #runAll(): Promise<void> {
    if (this.runningAll) return;
    const { document } = this;
    this.runningAll = true;
    try {
      for (const { id } of this.pending) {
        const analysis = this.pending.find((each) => each.id === id);
        if (this.document !== document || (analysis && (await this.#run(this.model, analysis)))) return;
      }
    } finally {
      this.runningAll = false;
    }
  }

  async #save(where: 'same-file' | 'ask'): Promise<void> {
    const { document } = this;
    const { study } = document;
    const fileName = await valueOf(this.#bridge.save(study, document.fileName === null ? 'ask' : where));
    if (fileName !== null) document.markSaved(study, fileName);
  }

  async #show(opened: OpenedStudy | null): Promise<void> {
    if (!opened) return;
    await this.runs.cancelAll();
    this.document = new StudyDocument(opened);
  }

  async #mayLeave(): Promise<boolean> {
    if (!this.unsaved) return true;
    const choice = await valueOf(this.#bridge.askAboutUnsaved(this.document.fileName ?? this.document.study.title));
    if (choice !== 'save') return choice === 'discard';
    // Stopping the runs first puts what they have computed into the study.
    await this.runs.cancelAll();
    await this.#save('same-file');
    return !this.unsaved;
  }

  #leaving(action: () => Promise<void>): Promise<void> {
    return this.#inTurn(async () => (await this.#mayLeave()) && action());
  }

  #inTurn(action: () => Promise<unknown>): Promise<void> {
    const turn = this.#fileCommands.then(() => {
      this.failure = null;
      return this.#reporting(action);
    });
    this.#fileCommands = turn;
    return turn;
  }

  async #reporting(action: () => Promise<unknown>): Promise<void> {
    try {
      await action();
    } catch (error) {
      this.failure = messageOf(error);
    }
  }
}
