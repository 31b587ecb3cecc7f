import { emptyMeasurements, getNumber, hasBiometry, isAccepted, NUMBER_SLOTS, summarise } from '#biometry';
import { describe, expect, test } from 'vitest';
import type { PlacedText } from '../../bench/accuracy/drawing/sheet.js';
import { generate, planOf, print } from '../../bench/accuracy/generate.js';
import { score } from '../../bench/accuracy/score.js';

describe('the generator', () => {
  /** These give some values only through a radius, a sum or the other axis. */
  const DERIVED: Record<string, RegExp> = {
    'oa-2000': /magnitude/,
    'eye-rows': /magnitude/,
    pentacam: /axis/,
    anterion: /ACD/,
    'ms-39': /CCT/,
  };
  const overlap = (a: PlacedText, b: PlacedText): boolean =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y - 0.75 * a.size < b.y && b.y - 0.75 * b.size < a.y;

  test('prints what its truth says, legibly', async () => {
    const faults: string[] = [];
    for (let seed = 0; seed < 45; seed++) {
      const plan = planOf(seed);
      const { sheets, truth } = await print(plan);
      for (const { texts, width, height } of sheets) {
        for (const text of texts) {
          const isOff = text.x < 0 || text.x + text.width > width || text.y > height || text.size < 5.5;
          if (isOff || texts.some((other) => other !== text && overlap(text, other)))
            faults.push(`${seed}: ${text.text}`);
        }
      }
      expect(truth && hasBiometry(truth)).toBe(plan.family === 'non-report' ? null : true);
      const printed = sheets.flatMap(({ texts }) => texts.flatMap(({ text }) => text.match(/\d+([.,]\d+)?/g) ?? []));
      const numbers = new Set(printed.map((text) => Number(text.replace(',', '.'))));
      for (const { eye, field, path } of NUMBER_SLOTS) {
        const value = truth && getNumber(truth, eye, field);
        if (value === null) continue;
        const isShown = numbers.has(value) || DERIVED[plan.family]?.test(field);
        if (!isShown || !isAccepted(field, value)) faults.push(`${seed}: ${path}`);
      }
    }
    expect(faults).toEqual([]);
  });

  test('makes the same picture from the same seed', async () => {
    const [first, second] = [await generate(planOf(15)), await generate(planOf(15))];
    expect(first.extension).toBe('jpg');
    expect(Buffer.compare(first.bytes, second.bytes)).toBe(0);
  });

  test('puts every family in every medium within 240 seeds', () => {
    const plans = Array.from({ length: 240 }, (_, index) => planOf(1000 + index));
    expect(new Set(plans.map(({ family, medium }) => `${family} ${medium}`)).size).toBe(15 * 12);
  });
});

describe('the scorer', () => {
  const truth = emptyMeasurements();
  Object.assign(truth.data.right_eye, { AL: 23.45, ACD: 3.1, K1_axis: 180, LT: 4.5, CCT: 545 });
  const given = emptyMeasurements();
  Object.assign(given.data.right_eye, { AL: 23.45, ACD: 3.7, K1_axis: 0, LT: 4.6, WTW: 12 });
  const check = (state: 'confirmed' | 'unconfirmed') => ({ state, page: 1, box: null });
  const fields = {
    'right_eye.AL': check('confirmed'),
    'right_eye.ACD': check('confirmed'),
    'right_eye.LT': check('unconfirmed'),
  };
  const result: any = { ...given, metadata: { verification: summarise(fields, []) } };

  test('counts a wrong number as confirmed unless it is flagged', () => {
    const { tally } = score(truth, { status: 200, result, seconds: 0 });
    expect(tally).toMatchObject({ right: 2, confirmed: 1, missing: 1, wrong: 3, wrongAndConfirmed: 2 });
  });

  test('counts refusals and failures', () => {
    expect(score(truth, { status: 422, result: null, seconds: 0 }).tally).toMatchObject({ missing: 5, failed: 0 });
    expect(score(truth, { status: 504, result: null, seconds: 0 }).tally).toMatchObject({ missing: 5, failed: 1 });
    expect(score(null, { status: 200, result, seconds: 0 }).tally).toMatchObject({ notRefused: 1, wrong: 5 });
  });
});
