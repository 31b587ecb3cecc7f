import { describe, expect, it } from 'vitest';
import { devicePlanOf, generate, generateDevice, planOf, type Sample } from '../../bench/accuracy/generate.js';
import { PATIENTLY, scoreAll } from './score-all.js';

async function* generated(count: number, isWanted: (medium: string) => boolean): AsyncGenerator<Sample> {
  for (let seed = 0; seed < count; seed++) if (isWanted(planOf(seed).medium)) yield generate(planOf(seed));
}

async function* ofDevices(count: number): AsyncGenerator<Sample> {
  for (let seed = 0; seed < count; seed++) yield generateDevice(devicePlanOf(seed));
}

describe('a fixed set of reports has no wrong and confirmed number', PATIENTLY, () => {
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
});
