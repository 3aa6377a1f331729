import * as z from 'zod';
import type { Figure, Remark } from '../figure/figure';
import { brief } from '../figure/numbers';
import { defineAnalysis } from './analysis';
import { automaticField } from './fields';
import { resolutionRemarks, SOLVER_FIELDS, solverFacts, solverSummary } from './solver-fields';

export const TRAJECTORY_FIELDS = {
  time: automaticField({ label: 'Time', help: 'The length of the run.' }, { above: 0 }),
  sample: automaticField(
    { label: 'Sampling interval', help: 'The time between samples.', advanced: true },
    { above: 0 },
  ),
  ...SOLVER_FIELDS,
};

/** The part of a variable's range within which a tighter run must stay for the two to count as the same. */
export const SAME_TRAJECTORY = 1e-3;

const facts = z.object({
  variables: z.array(z.string()),
  solver: solverFacts,
  /** The comparison with a tighter run: the largest difference, and the time at which they part, if they do. */
  check: z.object({ tolerance: z.number(), difference: z.number(), partsAt: z.number().nullable() }).nullable(),
});

export type TrajectoryFacts = z.infer<typeof facts>;

function checkRemarks({ check }: TrajectoryFacts): Remark[] {
  if (!check) return [];
  const run = `A run at tolerance ${brief(check.tolerance)}`;
  if (check.partsAt === null) {
    return [
      { tone: 'note', text: `${run} differs by at most ${brief(check.difference, 1)} of each variable’s range.` },
    ];
  }
  const text = `${run} parts from this one at t = ${brief(check.partsAt)}, as in chaos. Later values are typical of the model, but not those of this history.`;
  return [{ tone: 'warning', text }];
}

export const trajectory = defineAnalysis({
  title: 'Time response',
  summary: 'Each variable against time.',
  fields: TRAJECTORY_FIELDS,
  facts,
  data({ parts, arrays }) {
    const columns = parts[0]?.facts?.variables.map((name, variable) => ({ name, values: arrays[`value${variable}`] }));
    return columns ? [{ name: 't', values: arrays.time }, ...columns] : [];
  },
  present({ parts, arrays }) {
    const own = parts[0]?.facts;
    if (!own) return { remarks: [], tables: [], figures: [] };
    const figures = own.variables.map((name, variable): Figure => ({
      id: `variable-${variable}`,
      title: name,
      x: { label: 't' },
      y: { label: name },
      layers: [{ kind: 'line', colour: variable, x: arrays.time, y: arrays[`value${variable}`] }],
    }));
    const remarks: Remark[] = [
      ...resolutionRemarks(own.solver),
      ...checkRemarks(own),
      { tone: 'note', text: `${solverSummary(own.solver)}.` },
    ];
    return { remarks, tables: [], figures };
  },
});
