import { expect, it } from 'vitest';
import { drawnSamples } from '../../bench/accuracy/drawn/index.js';
import { chromiumPath } from '../browser/chromium.js';
import { PATIENTLY, scoreAll } from './score-all.js';

it.skipIf(!chromiumPath)('drawn pages, half of them traps, have no wrong and confirmed number', PATIENTLY, async () => {
  const { right, confirmed } = await scoreAll(drawnSamples(['text', 'clean']));
  expect(right).toBeGreaterThan(0.88);
  expect(confirmed).toBeGreaterThan(0.97);
});
