import type { Suggestion } from '../../app/analyses/analysis';
import { analysisOf } from '../../app/analyses/catalogue';
import type { Parameter } from '../../app/model/model';
import { newAnalysis } from '../../app/study/create';
import { jobOf, sameJob, withModel, type StudyAnalysis, type StudyModel } from '../../app/study/study';
import type { StudyDocument } from './document.svelte';
import type { Runs } from './runs.svelte';

/** What the list needs of the workspace. */
interface Shown {
  readonly document: StudyDocument;
  readonly model: StudyModel;
  readonly checked: { readonly parameters: readonly Parameter[] };
  readonly runs: Runs;
  analysisId: string | null;
}

interface Removal {
  readonly document: StudyDocument;
  readonly modelId: string;
  readonly place: number;
  readonly analysis: StudyAnalysis;
}

/** Adds analyses to the model that is shown, and removes them. */
export class AnalysisList {
  #removal = $state.raw<Removal | null>(null);
  readonly #shown: Shown;

  constructor(shown: Shown) {
    this.#shown = shown;
  }

  /** The analysis that `restore` would bring back. Its result may have taken long to compute. */
  get removed(): StudyAnalysis | null {
    const { document, model } = this.#shown;
    return this.#removal?.document === document && this.#removal.modelId === model.id ? this.#removal.analysis : null;
  }

  add(kind: string): void {
    this.#append(newAnalysis(kind, analysisOf(kind).startingSettings(this.#shown.checked.parameters)));
  }

  /** Shows the suggested analysis, and adds it unless the model has it already. */
  follow({ kind, title, settings }: Suggestion): void {
    const { model } = this.#shown;
    const suggested = { ...newAnalysis(kind, settings), title };
    const twin = model.analyses.find((analysis) => sameJob(jobOf(model, analysis), jobOf(model, suggested)));
    if (twin) this.#shown.analysisId = twin.id;
    else this.#append(suggested);
  }

  async remove(id: string): Promise<void> {
    const { document, model, runs } = this.#shown;
    const place = model.analyses.findIndex((analysis) => analysis.id === id);
    if (place < 0) return;
    const rest = model.analyses.filter((_, i) => i !== place);
    this.#removal = { document, modelId: model.id, place, analysis: model.analyses[place] };
    this.#set(rest, rest.at(Math.min(place, rest.length - 1)));
    await runs.cancel(id);
  }

  restore(): void {
    if (!this.#removal || !this.removed) return;
    const { place, analysis } = this.#removal;
    const { analyses } = this.#shown.model;
    this.#removal = null;
    this.#set([...analyses.slice(0, place), analysis, ...analyses.slice(place)], analysis);
  }

  #append(analysis: StudyAnalysis): void {
    const { analyses } = this.#shown.model;
    let { title } = analysis;
    for (let copy = 2; analyses.some((other) => other.title === title); copy++) title = `${analysis.title} (${copy})`;
    this.#set([...analyses, { ...analysis, title }], analysis);
  }

  #set(analyses: readonly StudyAnalysis[], selected: StudyAnalysis | undefined): void {
    const { document, model } = this.#shown;
    document.edit((study) => withModel(study, model.id, { analyses }));
    this.#shown.analysisId = selected?.id ?? null;
  }
}
