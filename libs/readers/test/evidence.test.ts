import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { getNumber, NUMBER_SLOTS } from '#biometry';
import { numbersOf, read, scanned, typed, warningsOf } from './pages.js';
import { IOLMASTER_700, LENSTAR } from './reports.js';

const numbers = async (...prints: Parameters<typeof read>): Promise<string> => numbersOf(await read(...prints));

describe('a number read by OCR', () => {
  const PAGE = 'OD\nAL 23.45 mm\nLT 4.51 mm';

  it('is unconfirmed when it was read once', async () => {
    expect(await numbers(scanned(PAGE, { second: null }))).toBe('OD AL 23.45?, LT 4.51?');
  });

  it('is withheld when the second recogniser sees another', async () => {
    const result = await read(scanned(PAGE, { second: PAGE.replace('23.45', '28.45') }));
    expect(numbersOf(result)).toBe('OD AL (23.45 28.45), LT 4.51');
    expect(result.verification).toMatchObject({
      status: 'review',
      warnings: [{ code: 'VALUE_CONFLICT', fields: ['right_eye.AL'] }],
    });
  });

  it('is not confirmed by two recognisers when the first could hardly read it', async () => {
    expect(await numbers(scanned(PAGE, { confidence: 0.4 }))).toBe('OD AL 23.45?, LT 4.51?');
  });

  it('is not confirmed when it may have lost its last digit', async () => {
    expect(await numbers(scanned('OD\nAL 23.4\nLT 4.51'))).toBe('OD AL 23.4?, LT 4.51');
  });

  it('is confirmed by a repeat on another page, and withheld when the repeat differs', async () => {
    const pages = [PAGE, PAGE.replace('4.51', '4.57')].map((text) => scanned(text, { second: null }));
    expect(await numbers(...pages)).toBe('OD AL 23.45, LT (4.51 4.57)');
  });

  it('survives lost spaces and points, and letters for digits', async () => {
    const page = 'OD\nAL:2345mm\nKl:43.25D@95°\nK2:44.1OD@5°\nCCT:541μm';
    expect(await numbers(scanned(page, { second: page.replace('1OD', '10D') }))).toBe(
      'OD AL 23.45, K1 43.25, K1@ 95, K2 44.1, K2@ 5, CCT 541',
    );
  });

  it('says where it stands', async () => {
    const { page, box } = (await read(scanned('Cover sheet'), scanned(PAGE))).verification.fields['right_eye.AL']!;
    expect(page).toBe(2);
    expect(box).toEqual([48 / 126, 44 / 102, 30 / 126, 10 / 102]);
  });
});

describe('axes', () => {
  it('drops a degree sign that was read as a digit', async () => {
    const page = 'OD\nK1 43.25 D @ 70\nK2 44.10 D @ 97°';
    expect(await numbers(scanned(page, { second: page.replace('70', '7°') }))).toBe(
      'OD K1 43.25, K1@ 7, K2 44.1, K2@ 97',
    );
    expect(await numbers(scanned('OD\nK1 43.25 D @ 1610\nK2 44.10 D @ 71°', { second: null }))).toContain('K1@ 161?');
  });

  it('are not confirmed by each other, since both end in the same glyph', async () => {
    const page = 'OD\nK1 43.25 D @ 86°\nK2 44.10 D @ 176°';
    expect(await numbers(scanned(page, { second: null }))).toContain('K1@ 86?, K2 44.1?, K2@ 176?');
    expect(await numbers(scanned(page, { second: page.replaceAll('6°', '5°') }))).toContain(
      'K1@ (86 85), K2 44.1, K2@ (176 175)',
    );
  });

  it('stay as printed, with a warning, when an exact source has them askew', async () => {
    const result = await read(typed(IOLMASTER_700.replace('@170°', '@140°')));
    expect(result.data.left_eye.K2_axis).toBe(140);
    expect(warningsOf(result)).toEqual(['AXES_NOT_PERPENDICULAR']);
  });
});

describe('arithmetic', () => {
  it('is too coarse in a radius to confirm the last digit of K', async () => {
    expect(await numbers(scanned('OD  n=1.3375\nK1 43.26 D / 7.80 mm', { second: null }))).toBe(
      'OD K1 43.26?, K2 ?, n 1.3375?',
    );
  });

  it('catches a K that both recognisers misread alike', async () => {
    expect(await numbers(scanned('OD  n=1.3375\nAL 23.45\nK1 48.25 D / 7.80 mm'))).toBe(
      'OD AL 23.45, K1 (48.25 43.27), K2 ?, n 1.3375',
    );
  });

  it('decides between the recognisers', async () => {
    const result = await read(scanned(LENSTAR.replace('43.25/', '48.25/'), { second: LENSTAR }));
    expect(result.data.right_eye.K1_magnitude).toBe(43.25);
  });

  it('catches a depth that is not the aqueous depth plus the cornea', async () => {
    expect(await numbers(scanned(LENSTAR.replace('3.12', '3.72')))).toContain('ACD (3.72 3.12)');
  });

  it("returns an exact source's value, as a conflict, when the page contradicts itself", async () => {
    expect(await numbers(typed(LENSTAR.replace('43.25/', '43.75/')))).toMatch(
      /^OD AL 23.45, ACD 3.12, K1 43.75\(43.75 43.27\), K1@ 95, K2 44.1,/,
    );
  });
});

it('withholds a value outside its range, and only that', async () => {
  expect(await numbers(typed(IOLMASTER_700.replace('23.45', '53.45')))).toMatch(/^OD AL \(53.45\), ACD 3.12,/);
});

describe.each([IOLMASTER_700, LENSTAR])('whatever the first recogniser gets wrong', (page) => {
  it('no wrong number is confirmed', async () => {
    const truth = await read(typed(page));
    const places = [...page.matchAll(/\S/g)].map(({ index }) => index);
    const slip = fc.tuple(fc.constantFrom(...places), fc.constantFrom(...'0123456789 .lO'));
    const property = fc.asyncProperty(fc.array(slip, { minLength: 1, maxLength: 25, size: 'max' }), async (slips) => {
      const misread = slips.reduce((text, [at, character]) => text.slice(0, at) + character + text.slice(at + 1), page);
      const result = await read(scanned(misread, { second: page }));
      for (const { eye, field, path } of NUMBER_SLOTS) {
        if (result.verification.fields[path]?.state !== 'confirmed') continue;
        expect(getNumber(result, eye, field), `${path} in ${misread}`).toBe(getNumber(truth, eye, field));
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
