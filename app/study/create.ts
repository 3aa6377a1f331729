import { analysisOf, ANALYSES } from '../analyses/catalogue';
import { readSettings, type Settings } from '../analyses/fields';
import { FORMAT, type Study, type StudyAnalysis, type StudyModel } from './study';

/** An id has only to differ from the others in its study. */
function newId(): string {
  return Math.random().toString(36).slice(2);
}

export function newAnalysis(kind: string, settings: Settings = {}): StudyAnalysis {
  const { title, fields } = analysisOf(kind);
  return { id: newId(), kind, title, settings: readSettings(fields, settings), result: null };
}

/** Unless told otherwise, a model gets one analysis of each kind. */
export function newModel(
  name: string,
  text: string,
  analyses: readonly StudyAnalysis[] = [...ANALYSES.keys()].map((kind) => newAnalysis(kind)),
): StudyModel {
  return { id: newId(), name, text, notes: '', analyses };
}

export function newStudy(model: StudyModel): Study {
  return { format: FORMAT, title: model.name, models: [model] };
}
