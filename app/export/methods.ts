// A paragraph of LaTeX on how a result was made. It reads only the job and the facts, so it suits any analysis.
import { group } from 'd3-array';
import * as z from 'zod';
import { analysisOf } from '../analyses/catalogue';
import { readSettings, type Fields, type Settings } from '../analyses/fields';
import type { Json, Result } from '../analyses/result';
import { SOLVER_FIELDS, solverFacts, type Method } from '../analyses/solver-fields';
import { lettered } from '../figure/lettering';
import { brief } from '../figure/numbers';
import { checkModel } from '../model/check';
import { typeset, type TypesetLine } from '../model/latex';
import { nameLatex, numberLatex } from '../model/latex-atoms';
import { latexText } from './latex-text';

const METHODS: Readonly<Record<Method, string>> = {
  galerkin: 'the Legendre--Galerkin tau projection of Sadath, Uchida and Vyasarayani (2018)',
  mol: 'the method of lines',
  direct: 'direct integration by the Dormand--Prince 5(4) method',
};
/** These have a sentence of their own. */
const TOLD_APART = [...Object.keys(SOLVER_FIELDS).filter((key) => key !== 'longestStep'), 'seed'];
const MOST_LISTED = 8;

const lengths = z.object({ transient: z.number(), time: z.number(), interval: z.number() }).partial();
type Run = z.infer<typeof solverFacts> & z.infer<typeof lengths>;

/** Every run that the facts tell of, wherever they keep it. What it leaves unsaid of its length, its owner may say. */
function runsIn(facts: Json, inherited: z.infer<typeof lengths> = {}): Run[] {
  if (typeof facts !== 'object' || facts === null) return [];
  const known = { ...inherited, ...lengths.safeParse(facts).data };
  const { data } = solverFacts.safeParse(facts);
  return data ? [{ ...data, ...known }] : Object.values(facts).flatMap((value: Json) => runsIn(value, known));
}

function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** The distinct values, or their range where they are many. Empty where there is none. */
function valuesOf(values: readonly (number | null | undefined)[]): string {
  const sorted = values.flatMap((value) => value ?? []).sort((a, b) => a - b);
  const texts = [...new Set(sorted.map((value) => latexText(brief(value, 6).replace(/^1×/, ''))))];
  return texts.length > MOST_LISTED ? `${texts[0]} to ${texts.at(-1)}` : listed(texts);
}

function modelSentence(text: string, settings: Settings): string {
  const lines = typeset(text);
  const of = (...kinds: TypesetLine['kind'][]): string =>
    listed(lines.filter(({ kind }) => kinds.includes(kind)).map(({ latex }) => `$${latex}$`));
  const changes = SOLVER_FIELDS.set.schema.safeParse(settings.set).data ?? [];
  const values = checkModel(text, changes).parameters.map(({ name, value }) => {
    const [, base, index] = /^([^[]*)(?:\[(.*)\])?/.exec(name) ?? [name, name];
    return `$${nameLatex(base, 0, index ? [index] : [])} = ${numberLatex(String(Number(value.toPrecision(12))))}$`;
  });
  const clauses = [
    ['We studied', of('equation')],
    ['where', of('term', 'function')],
    ['with', listed(values)],
    ['starting from', of('history', 'initial', 'start')],
  ];
  return `${clauses.flatMap((clause) => (clause[1] ? clause.join(' ') : [])).join(', ')}.`;
}

function methodClause([method, runs]: [Method, Run[]]): string {
  const of = (key: 'order' | 'tolerance' | 'transient' | 'time' | 'interval'): string =>
    valuesOf(runs.map((run) => run[key]));
  const stiff = method === 'direct' ? 'Radau IIA' : 'an implicit BDF formula';
  const details = [
    of('order') && `$N$ = ${of('order')}`,
    `relative tolerance ${of('tolerance')}`,
    runs.some((run) => run.stiff) && `${stiff} where the model is stiff`,
    of('transient') && `transient ${of('transient')}`,
    of('time') && `run length ${of('time')}`,
    of('interval') && `tangent vectors orthonormalised every ${of('interval')}`,
  ];
  return `${METHODS[method]} (${details.filter(Boolean).join('; ')})`;
}

function settingClauses(fields: Fields, settings: Settings): string[] {
  return Object.entries(fields).flatMap(([key, { label, control, applies }]) => {
    const value = settings[key];
    if (TOLD_APART.includes(key) || typeof value === 'object' || value === '' || applies?.(settings) === false)
      return [];
    const option = control.kind === 'choice' ? control.options.find((each) => each.value === value)?.label : undefined;
    const text = typeof value === 'number' ? brief(value, 12) : lettered(option ?? String(value));
    return [latexText(`${label}: ${text}`)];
  });
}

/** For runs whose facts do not say how long they were: how far the result's time axes reach. */
function reachSentence(result: Result): string {
  const ends = analysisOf(result.job.kind)
    .present(result)
    .figures.filter(({ x }) => x.label === 't')
    .flatMap(({ layers }) => layers.map((layer) => (layer.kind === 'line' ? layer.x.at(-1) : undefined)));
  const reach = valuesOf(ends);
  return reach && `The runs ended at $t$ = ${reach}.`;
}

export function methodsOf(result: Result): string {
  const { job, parts, version, status } = result;
  const { title, fields } = analysisOf(job.kind);
  const settings: Settings = readSettings(fields, job.settings);
  const runs = parts.flatMap(({ facts }) => runsIn(facts));
  const methods = [...group(runs, ({ method }) => method)].map(methodClause);
  const chosen = settingClauses(fields, settings);
  const sentences = [
    modelSentence(job.model, settings),
    `The analysis (${latexText(title)}) was made with DelayLab ${latexText(version)}${methods.length > 0 ? `, using ${listed(methods)}` : ''}.`,
    runs.some(({ time }) => time !== undefined) ? '' : reachSentence(result),
    chosen.length > 0 ? `Its settings were as follows. ${chosen.join('; ')}.` : '',
    typeof settings.seed === 'number' ? `The random seed was ${settings.seed}.` : '',
    status === 'done' ? '' : 'The computation did not run to its end.',
  ];
  return `${sentences.filter(Boolean).join(' ')}\n`;
}
