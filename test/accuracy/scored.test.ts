import { describe, expect, it } from 'vitest';
import { drawnSamples } from '../../bench/accuracy/drawn/index.js';
import { devicePlanOf, generate, generateDevice, planOf, type Sample } from '../../bench/accuracy/generate.js';
import { score, sumOf, type Tally } from '../../bench/accuracy/score.js';
import { chromiumPath } from '../browser/chromium.js';
import { readFile } from './read-file.js';

const MINUTES = 60_000;

/** Fails on one wrong and confirmed number, and gives the shares that are right and confirmed. */
async function scoreAll(samples: AsyncIterable<Sample>): Promise<{ right: number; confirmed: number }> {
  const [tallies, harmful]: [Tally[], string[]] = [[], []];
  for await (const { name, bytes, truth } of samples) {
    const { tally, faults } = score(truth, await readFile(bytes));
    tallies.push(tally);
    if (tally.wrongAndConfirmed || tally.notRefused || tally.failed) harmful.push(`${name}: ${faults.join('; ')}`);
  }
  expect(harmful).toEqual([]);
  const { right, missing, wrong, confirmed } = sumOf(tallies);
  return { right: right / (right + missing + wrong), confirmed: confirmed / right };
}

async function* generated(count: number, isWanted: (medium: string) => boolean): AsyncGenerator<Sample> {
  for (let seed = 0; seed < count; seed++) if (isWanted(planOf(seed).medium)) yield generate(planOf(seed));
}

async function* ofDevices(count: number): AsyncGenerator<Sample> {
  for (let seed = 0; seed < count; seed++) yield generateDevice(devicePlanOf(seed));
}

// Doubting everything would pass the first check, so each set has a floor too.
describe('a fixed set of reports has no wrong and confirmed number', { timeout: 15 * MINUTES }, () => {
  it('in generated PDFs with text', async () => {
    expect(await scoreAll(generated(240, (medium) => medium === 'text'))).toEqual({ right: 1, confirmed: 1 });
  });

  it('in generated pictures', async () => {
    const { right, confirmed } = await scoreAll(generated(64, (medium) => medium !== 'text' && medium !== 'heavy'));
    expect(Math.min(right, confirmed)).toBeGreaterThan(0.97);
  });

  it('in generated pictures with heavy damage', async () => {
    expect((await scoreAll(generated(160, (medium) => medium === 'heavy'))).right).toBeGreaterThan(0);
  });

  it('in the pages of each device that was seen', async () => {
    const { right, confirmed } = await scoreAll(ofDevices(28));
    expect(right).toBeGreaterThan(0.95);
    expect(confirmed).toBeGreaterThan(0.9);
  });

  it.skipIf(!chromiumPath)('in drawn pages, half of them traps', async () => {
    const { right, confirmed } = await scoreAll(drawnSamples(['text', 'clean']));
    expect(right).toBeGreaterThan(0.88);
    expect(confirmed).toBeGreaterThan(0.97);
  });
});
