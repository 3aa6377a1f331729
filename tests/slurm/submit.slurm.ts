// Run by `npm run test:slurm`, which starts the Slurm that SLURM_CONF names.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync } from 'node:fs';
import { beforeAll, expect, test, vi } from 'vitest';
import { mackeyGlass } from '../models';
import { terminal } from '../src-main/cli/terminal';
import { AWKWARD, everyShape, finishedIn, numbersIn, sweep, writeStudy } from '../src-main/cluster/studies';

const S = 's.delaylab';
const slurm = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' }).trim();
const until = (condition) => vi.waitUntil(condition, { timeout: 150_000, interval: 200 });
const emptyQueue = () => until(() => slurm('squeue', '--noheader') === '');
const idsIn = ({ stdout }) => [...stdout.matchAll(/^Job (\d+)/gm)].map((match) => match[1]);
const stateOf = (id) => slurm('squeue', '--noheader', '--states=all', `--jobs=${id}`, '--format=%T');

beforeAll(() => expect(process.env.SLURM_CONF).toContain('delaylab-slurm-'));

test('a failed task is reported by the merge, and submitting again runs only that', async () => {
  const { run, path } = terminal();
  const log = (name) => readFileSync(path(`${S}.shards/${name}.log`), 'utf8');
  await writeStudy(path(S), everyShape());
  run(`run ${S} --out local.delaylab`);
  // The second task cannot write its file.
  mkdirSync(path(`${S}.shards/2-of-4.shard`), { recursive: true });
  const [array, merge] = idsIn(run(`submit ${S} --shards 4 --time 5 --mem 500M --partition main`));
  await emptyQueue();
  expect([`${array}_1`, `${array}_2`, merge].map(stateOf)).toEqual(['COMPLETED', 'FAILED', 'FAILED']);
  expect(log('merge')).toContain('Missing or unfinished: shard 2 of 4.');
  const first = log('shard-1');
  expect(first).toContain('threads: 1\n');

  rmdirSync(path(`${S}.shards/2-of-4.shard`));
  const again = run(`submit ${S} --cores 2`);
  expect(again.stdout).toContain('computes shards 2 of 4.');
  await emptyQueue();
  expect(idsIn(again).map(stateOf)).toEqual(['COMPLETED', 'COMPLETED']);
  expect([log('shard-1'), log('shard-2')]).toEqual([first, expect.stringContaining('threads: 2\n')]);
  expect(await numbersIn(path(S))).toEqual(await numbersIn(path('local.delaylab')));
});

test.each([
  ['submit', AWKWARD],
  ['the printed script', AWKWARD],
  ['submit', AWKWARD.replace('\\', '%%')],
])('a prepared map goes through %s with the name %j', async (route, name) => {
  const { run, path, folder } = terminal({ 'm.dde': mackeyGlass(17) });
  mkdirSync(path(name));
  const study = `${name}/${name}.delaylab`;
  const map = 'sweep m.dde --vary tau=10:20:8 --vary a=0.2:0.25:8 --out'.split(' ');
  run([...map, 'local.delaylab']);
  run([...map, study, '--prepare']);
  const submit = ['submit', study, '--shards', '2', '--at-once', '1', `--sbatch=--comment=${name}`];
  if (route === 'submit') expect(run(submit)).toMatchObject({ status: 0, stderr: '' });
  else execFileSync('sh', { input: run([...submit, '--dry-run']).stdout, cwd: folder });
  await emptyQueue();
  const logs = name.includes('\\') ? ['shards.log'] : ['shard-1.log', 'shard-2.log'];
  expect(readdirSync(path(`${study}.shards`))).toEqual(['merge.log', ...logs]);
  expect(await numbersIn(path(study))).toEqual(await numbersIn(path('local.delaylab')));
});

test('a task that Slurm ends keeps its finished parts, and a queued study is not submitted twice', async () => {
  const { run, path } = terminal();
  await writeStudy(path(S), [sweep(), sweep(4000, { time: 8000 })]);
  const [array] = idsIn(run(`submit ${S} --shards 1`));
  expect(run(`submit ${S}`)).toMatchObject({ status: 2, stderr: expect.stringContaining('still in the queue') });
  await until(() => existsSync(path(`${S}.shards/1-of-1.shard`)));
  // Well before the first checkpoint, so that only the answer to SIGTERM can have saved the second sweep's parts.
  await new Promise((resolve) => setTimeout(resolve, 5000));
  slurm('scancel', array);
  await emptyQueue();
  expect(readFileSync(path(`${S}.shards/merge.log`), 'utf8')).toContain('unfinished: shard 1 of 1.');
  expect(await finishedIn(path(S))).toBeGreaterThan(0);
});

test('what Slurm refuses is passed on, and nothing stays in the queue', async () => {
  const { run, path } = terminal();
  await writeStudy(path(S), [sweep(30)]);
  for (const [options, message] of [
    ['--shards 20', 'MaxArraySize'],
    ['--partition nowhere', 'invalid partition'],
    ['--time soon', 'Invalid --time'],
    ['--sbatch=--nonsense', 'unrecognized option'],
  ])
    expect(run(`submit ${S} ${options}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(slurm('squeue', '--noheader')).toBe('');
});
