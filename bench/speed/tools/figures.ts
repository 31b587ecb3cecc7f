/** A subject against its baseline, both measured in the same run. */
export interface Figure {
  work: string;
  /** The two measurements, in words. */
  measured: string;
  ratio: number;
  target?: { atMost: number } | { atLeast: number };
}

export type Scenario = () => Promise<Figure[]>;

/** What "no slower" and "no growth" allow for noise. */
export const LEVEL = { atMost: 1.1 };

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

export async function msFor(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

type Measure = () => Promise<number>;

/** The medians of both. They take turns to go first, so that whatever else the machine does weighs on both alike. */
export async function interleaved(rounds: number, first: Measure, second: Measure): Promise<[number, number]> {
  const sides = [first, second].map((measure) => ({ measure, values: [] as number[] }));
  for (let round = 0; round < rounds; round++) {
    for (const { measure, values } of round % 2 ? sides.toReversed() : sides) values.push(await measure());
  }
  return [median(sides[0]!.values), median(sides[1]!.values)];
}

export function count(value: number): string {
  return value.toLocaleString('en', { maximumSignificantDigits: 3 });
}

export function duration(ms: number): string {
  return ms < 1000 ? `${count(ms)} ms` : `${count(ms / 1000)} s`;
}

export function megabytes(bytes: number): string {
  return `${count(bytes / 1e6)} MB`;
}

export function isMissed({ ratio, target }: Figure): boolean {
  if (!target) return false;
  return !('atMost' in target ? ratio <= target.atMost : ratio >= target.atLeast);
}

export const TABLE_HEAD = '| Work | Measured | Ratio | Target |\n| --- | --- | --- | --- |';

export function rowOf(figure: Figure): string {
  const { work, measured, ratio, target } = figure;
  const goal = !target ? 'none' : 'atMost' in target ? `at most ${target.atMost}` : `at least ${target.atLeast}`;
  return `| ${work} | ${measured} | ${ratio.toFixed(ratio < 0.1 ? 3 : 2)} | ${goal}${isMissed(figure) ? ': **missed**' : ''} |`;
}
