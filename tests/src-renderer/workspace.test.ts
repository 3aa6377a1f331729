import { describe, expect, test, vi } from 'vitest';
import type { Job, Json, Result } from '../../app/analyses/result';
import type { Bridge, Events, Reply } from '../../app/bridge';
import { presentationOf } from '../../src-renderer/state/standing';
import { Workspace } from '../../src-renderer/state/workspace.svelte';
import { sampleStudy } from '../app/study/sample-study';

const ok = <Value>(value: Value): Reply<Value> => ({ ok: true, value });

/** A workspace on a main process whose runs go on until the test ends them. */
function setUp() {
  const started: { ticket: number; job: Job; reply: (reply: Reply<Result>) => void }[] = [];
  let report: (payload: Events['progress']) => void;
  const resultOf = (status: Result['status'], facts: Json = {}): Result => {
    const parts = [{ index: 0, facts, failure: null }];
    return { job: started.at(-1)!.job, version: '0', status, seconds: 1, parts, arrays: {} };
  };
  const end = (...args: Parameters<typeof resultOf>) => started.at(-1)!.reply(ok(resultOf(...args)));
  const bridge = {
    openAtStart: vi.fn<Bridge['openAtStart']>(async () => ok(null)),
    open: vi.fn<Bridge['open']>(async () => ok({ study: sampleStudy(), fileName: 'sample.delaylab' })),
    save: vi.fn<Bridge['save']>(async () => ok('saved.delaylab')),
    askAboutUnsaved: vi.fn<Bridge['askAboutUnsaved']>(async () => ok('cancel' as const)),
    setUnsaved: vi.fn<Bridge['setUnsaved']>(),
    close: vi.fn<Bridge['close']>(async () => ok(undefined)),
    run: vi.fn<Bridge['run']>((ticket, job) => new Promise((reply) => started.push({ ticket, job, reply }))),
    cancel: vi.fn<Bridge['cancel']>(async () => ok(end('cancelled'))),
    onCommand: () => undefined,
    onProgress: (listener) => (report = listener),
  } satisfies Bridge;
  const workspace = new Workspace(bridge);
  const standing = () => workspace.standing(workspace.analysis!);
  return { workspace, bridge, started, end, resultOf, standing, report: report! };
}

describe('running', () => {
  test('shows progress, keeps the result, and marks it outdated after an edit', async () => {
    const { workspace, started, end, resultOf, report, standing } = setUp();
    const run = workspace.perform('run');
    const [{ ticket, job }] = started;
    expect(job).toMatchObject({ kind: 'lyapunov', settings: { count: 6 } });

    report({ ticket, progress: { fraction: 0.25, result: resultOf('running') } });
    report({ ticket, progress: { fraction: 0.5 } });
    expect(workspace.runs.of(workspace.analysis!.id)).toMatchObject({ fraction: 0.5, result: { status: 'running' } });

    end('done');
    await run;
    expect(standing()).toBe('done');
    workspace.setParameter('tau', 17);
    expect(workspace.text).toContain('tau = 17');
    expect(standing()).toBe('outdated');
  });

  test('puts the result in the analysis that was run, whichever is shown by then', async () => {
    const { workspace, end } = setUp();
    const run = workspace.perform('run');
    workspace.analysisId = workspace.model.analyses[1].id;
    end('done');
    await run;
    expect(workspace.model.analyses.map((analysis) => workspace.standing(analysis))).toEqual(['done', 'not run']);
  });

  test('an offer carries the result on, and gives it back with its settings if it is cancelled', async () => {
    const { workspace, bridge, end, standing } = setUp();
    await Promise.all([workspace.perform('run'), end('done')]);
    const finished = workspace.analysis!;
    const offer = { label: 'Longer', settings: { time: 4e4 }, carriesOn: true };
    await Promise.all([workspace.accept(offer), end('cancelled')]);
    expect(bridge.run.mock.lastCall).toMatchObject([2, { settings: { time: 4e4 } }, finished.result]);
    expect(workspace.analysis).toEqual(finished);

    await Promise.all([workspace.accept(offer), end('done')]);
    expect(workspace.analysis!.result!.job.settings.time).toBe(4e4);
    await Promise.all([workspace.accept({ label: 'More', settings: { count: 9 } }), end('done')]);
    expect(bridge.run.mock.lastCall).toMatchObject([4, { settings: { count: 9 } }, undefined]);
    expect(standing()).toBe('done');
  });

  test('keeps the earlier result if it is cancelled before it has anything', async () => {
    const { workspace, end, standing } = setUp();
    await Promise.all([workspace.perform('run'), end('done')]);
    await Promise.all([workspace.perform('run'), end('cancelled', null)]);
    expect(standing()).toBe('done');
  });

  test.each([
    ['model', (workspace: Workspace) => workspace.setText("x' = 2x")],
    ['settings', (workspace: Workspace) => workspace.setSetting('count', 'six')],
  ])('does not start with an error in the %s', async (place, spoil) => {
    const { workspace, bridge } = setUp();
    spoil(workspace);
    await workspace.perform('run');
    expect(workspace.obstacle(workspace.analysis!)).toContain(place);
    expect(bridge.run).not.toHaveBeenCalled();
  });

  test('shows the engine’s refusal until something is changed', async () => {
    const { workspace, bridge } = setUp();
    bridge.run.mockResolvedValue({ ok: false, message: 'Not supported.' });
    await workspace.perform('run');
    expect(workspace.refusal(workspace.analysis!)).toBe('Not supported.');
    workspace.setSetting('count', 2);
    expect(workspace.refusal(workspace.analysis!)).toBeNull();
  });

  test('a result that cannot be read becomes a warning', () => {
    const result = sampleStudy({ parts: [{ index: 0, facts: 'nonsense', failure: null }] }).models[0].analyses[0]
      .result!;
    expect(presentationOf(result).remarks).toEqual([
      { tone: 'warning', text: expect.stringContaining('cannot be read') },
    ]);
  });
});

describe('unsaved work', () => {
  test.each(['new', 'open', 'close'] as const)('survives “%s” unless it is saved or discarded', async (command) => {
    const { workspace, bridge } = setUp();
    workspace.setTitle('Mine');
    await workspace.perform(command);
    bridge.askAboutUnsaved.mockResolvedValue(ok('save'));
    bridge.save.mockResolvedValueOnce(ok(null)).mockResolvedValueOnce({ ok: false, message: 'The disk is full.' });
    await workspace.perform(command);
    await workspace.perform(command);
    expect(workspace.failure).toBe('The disk is full.');
    expect(workspace.document.study.title).toBe('Mine');
    expect(bridge.close).not.toHaveBeenCalled();

    bridge.askAboutUnsaved.mockResolvedValue(ok('discard'));
    await workspace.perform(command);
    if (command === 'close') expect(bridge.close).toHaveBeenCalled();
    else expect(workspace.document.study.title).not.toBe('Mine');
  });

  test('includes a run under way, which is stopped and saved', async () => {
    const { workspace, bridge } = setUp();
    bridge.askAboutUnsaved.mockResolvedValue(ok('save'));
    await Promise.all([workspace.perform('run'), workspace.perform('close')]);
    expect(bridge.save.mock.calls[0][0].models[0].analyses[0].result?.status).toBe('cancelled');
    expect(bridge.close).toHaveBeenCalled();
  });

  test('includes an edit made during a save', async () => {
    const { workspace, bridge } = setUp();
    bridge.save.mockImplementation(async () => (workspace.setTitle('Later'), ok('saved.delaylab')));
    await workspace.perform('save');
    expect(workspace.unsaved).toBe(true);
  });

  test('in a new study never goes to the file of the one before', async () => {
    const { workspace, bridge } = setUp();
    for (const command of ['open', 'save', 'new', 'save'] as const) await workspace.perform(command);
    expect(bridge.save.mock.calls.map(([, where]) => where)).toEqual(['same-file', 'ask']);
    expect(workspace.checked.diagnostics).toEqual([]);
  });
});

describe('running all', () => {
  test('runs what has no current result, one after another', async () => {
    const { workspace, started, end } = setUp();
    await Promise.all([workspace.perform('run'), end('done')]);
    workspace.analyses.add('sweep');
    const all = workspace.perform('run-all');
    expect(started).toHaveLength(2);
    end('done');
    await vi.waitUntil(() => started.length === 3);
    end('done');
    await all;
    expect(started.map(({ job }) => job.kind)).toEqual(['lyapunov', 'trajectory', 'sweep']);
    expect(workspace.pending).toEqual([]);
  });

  test('stops at a cancellation, whichever analysis is shown', async () => {
    const { workspace, started } = setUp();
    const all = workspace.perform('run-all');
    workspace.analysisId = workspace.model.analyses[1].id;
    await Promise.all([workspace.perform('cancel'), all]);
    expect([started.length, workspace.runningAll]).toEqual([1, false]);
  });
});

test('a suggestion is added once, and a removed analysis comes back in its place', async () => {
  const { workspace } = setUp();
  const titles = () => workspace.model.analyses.map(({ title }) => title);
  const suggestion = { kind: 'attractor', title: 'There', settings: { time: 5 } };
  workspace.analyses.follow(suggestion);
  workspace.analyses.follow(suggestion);
  const before = titles();
  expect(before.slice(2)).toEqual(['There']);
  await workspace.analyses.remove(workspace.model.analyses[1].id);
  expect(titles()).toEqual([before[0], 'There']);
  workspace.analyses.restore();
  expect(titles()).toEqual(before);
});
