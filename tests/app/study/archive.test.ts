import { strFromU8, strToU8, unzipSync, zipSync, type Unzipped } from 'fflate';
import { expect, test } from 'vitest';
import { InputError } from '../../../app/errors';
import { packStudy, unpackStudy } from '../../../app/study/archive';
import { decodeNpy, encodeNpy } from '../../../app/study/npy';
import { sampleStudy } from './sample-study';

const TIME = 'model1/analysis1/time.npy';

function withEntries(change: (entries: Unzipped) => unknown) {
  const entries = unzipSync(packStudy(sampleStudy()));
  change(entries);
  return zipSync(entries);
}

const withManifest = (change: (manifest: any) => unknown) =>
  withEntries((entries) => {
    const manifest = JSON.parse(strFromU8(entries['study.json']));
    change(manifest);
    entries['study.json'] = strToU8(JSON.stringify(manifest));
  });

test('a study comes back bit for bit', () => {
  expect(unpackStudy(packStudy(sampleStudy()))).toEqual(sampleStudy());
});

test('an array has the bytes that numpy.save gives it', () => {
  const header = `${"{'descr': '<f8', 'fortran_order': False, 'shape': (2,), }".padEnd(117)}\n`;
  const bytes = Buffer.from(
    `934e554d505901007600${Buffer.from(header).toString('hex')}000000000000f03f00000000000004c0`,
    'hex',
  );
  expect(Buffer.from(encodeNpy(Float64Array.of(7, 1, -2.5).subarray(1)))).toEqual(bytes);
  expect(decodeNpy(Buffer.concat([Buffer.of(0), bytes]).subarray(1))).toEqual(Float64Array.of(1, -2.5));
});

test.each([
  ['text', strToU8("x' = -x"), /not a DelayLab study/],
  ['half a file', packStudy(sampleStudy()).subarray(0, 600), /damaged/],
  ['another zip', zipSync({ 'a.txt': strToU8('a') }), /no study.json/],
  ['broken JSON', withEntries((entries) => (entries['study.json'] = strToU8('{'))), /study.json is damaged/],
  ['a missing array', withEntries((entries) => delete entries[TIME]), /time.npy is missing/],
  [
    'a short array',
    withEntries((entries) => (entries[TIME] = entries[TIME].subarray(0, -8))),
    /time.npy is not a whole/,
  ],
  ['a newer format', withManifest((study) => (study.format = 2)), /newer DelayLab, in format 2/],
  ['a missing field', withManifest((study) => delete study.models[0].text), /at models.0.text/],
  ['no models', withManifest((study) => (study.models = [])), /at models/],
  ['a repeated id', withManifest((study) => (study.models[1].id = 'first')), /same id/],
])('%s is refused with the reason', (_, bytes, reason) => {
  expect(() => unpackStudy(bytes)).toThrow(InputError);
  expect(() => unpackStudy(bytes)).toThrow(reason);
});
