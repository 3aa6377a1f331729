import { rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readStudyFile } from '../../../src-main/files/study-file';
import { terminal } from './terminal';

const model = (file) => `x' = data("${file}")\nhistory x = 0`;

it('keeps the data in a study, which then runs without the file', async () => {
  const { run, path } = terminal({ 'm.dde': model('u.csv'), 'u.csv': 't;u\r\n0;0\r\n1;0,5\r\n2;1\r\n' });
  expect(run('simulate m.dde --prepare --out s.delaylab').status).toBe(0);
  rmSync(path('u.csv'));
  expect(run('run s.delaylab').status).toBe(0);
  const { arrays } = (await readStudyFile(path('s.delaylab'))).study.models[0].analyses[0].result!;
  expect(
    Object.entries(arrays)
      .find(([name]) => name.endsWith('value0'))![1]
      .at(-1),
  ).toBeCloseTo(1, 10);
  expect(run('simulate m.dde').stderr).toMatch(/m.dde:1:6: .* needs the table u.csv/);
});

it('names the faulty file, and reads none outside the model’s folder', () => {
  const { run } = terminal({ 'm.dde': model('u.csv'), 'u.csv': 't,u\n0,1\n0,2\n', 'far.dde': model('../u.csv') });
  expect(run('simulate m.dde').stderr).toMatch(/u\.csv\. Line 3: the time 0 repeats/);
  expect(run('simulate far.dde').stderr).toContain('is not in its folder');
});
