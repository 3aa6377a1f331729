import { newModel, newStudy } from '../study/create';
import type { Study } from '../study/study';
import template from './new-model.dde';

/** What "New" starts from: a model short enough to type over, which shows the language. */
export function blankStudy(): Study {
  return newStudy(newModel('Untitled', template));
}
