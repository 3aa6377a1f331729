import { newAnalysis, newModel, newStudy } from '../study/create';
import type { Study } from '../study/study';
import mackeyGlass from './mackey-glass.dde';
import template from './new-model.dde';

/** What the window opens on. */
export function firstStudy(): Study {
  const analyses = [newAnalysis('lyapunov', { count: 6 }), newAnalysis('trajectory')];
  return newStudy(newModel('Mackey–Glass', mackeyGlass, analyses));
}

/** What "New" starts from: a model short enough to type over, which shows the language. */
export function blankStudy(): Study {
  return newStudy(newModel('Untitled', template));
}
