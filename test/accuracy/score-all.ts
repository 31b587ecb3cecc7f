import { expect } from 'vitest';
import type { Sample } from '../../bench/accuracy/generate.js';
import { score, sumOf, type Tally } from '../../bench/accuracy/score.js';
import { readFile } from './read-file.js';

export const PATIENTLY = { timeout: 20 * 60_000 };

/** Fails on one wrong and confirmed number. Doubting everything would pass that, so it gives two shares to check too. */
export async function scoreAll(samples: AsyncIterable<Sample>): Promise<{ right: number; confirmed: number }> {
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
