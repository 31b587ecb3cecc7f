import { readFile } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { openDocument } from '#pages';
import { check } from './pages.js';

const sample = (name: string): Promise<Buffer> => readFile(new URL(`../../../samples/${name}`, import.meta.url));

it.each([
  ['iolmaster-700.pdf', 1],
  ['iolmaster-500.pdf', 1],
  // Its four axes are medians of single readings, which nothing can confirm.
  ['iolmaster-500-scan.jpg', 0.65],
  ['eyestar-sideways.png', 0.9],
])('reads every number and label of %s', async (name, confirmedShare) => {
  const truth = JSON.parse(String(await sample(name.replace(/\.\w+$/, '.truth.json'))));
  const document = await openDocument(await sample(name));
  const { data, extra_data, verification } = await check(document).finally(() => document.close());
  expect({ data, extra_data }).toMatchObject(truth);
  const checks = Object.values(verification.fields);
  expect(checks.filter(({ state }) => state === 'confirmed').length / checks.length).toBeGreaterThanOrEqual(
    confirmedShare,
  );
});
