import { readFile } from 'node:fs/promises';
import { describe, expect, it } from 'vitest';
import { openDocument } from '#pages';
import { predictRefraction, type Formula } from '#readers';
import { check, doubtsOf, read, scanned, typed, type Result } from './pages.js';

const EYES = [
  { length: 23.45, depth: 3.12, flat: 43.25, steep: 44.1 },
  { length: 24.61, depth: 3.4, flat: 42.5, steep: 43.35 },
];
const LENSES: Record<Formula, [text: string, constants: number[]]> = {
  'SRK/T': ['A const: 118.90', [118.9]],
  Haigis: ['a0: 1.40 a1: 0.40 a2: 0.10', [1.4, 0.4, 0.1]],
  'Hoffer Q': ['pACD: 5.60', [5.6]],
};

/** Both eyes over their tables, which follow from `calculated`. */
function page(formulas: Formula[], calculated = EYES, vertex = 12): string {
  const blocks = EYES.map(({ length, depth, flat, steep }, side) => {
    const eye = calculated[side]!;
    const model = { ...eye, vertex, radius: (337.5 / eye.flat + 337.5 / eye.steep) / 2 };
    const tables = formulas.flatMap((formula) => {
      const row = (power: number): string =>
        `${power.toFixed(2)}     ${predictRefraction(formula, LENSES[formula][1], model, power).toFixed(2)}`;
      return ['', formula, LENSES[formula][0], 'IOL (D)   Ref (D)', ...[22, 21.5, 21, 20.5, 20].map(row)];
    });
    const lengths = [`AL: ${length} mm`, `ACD: ${depth.toFixed(2)} mm`];
    const cornea = [`K1: ${flat.toFixed(2)} D`, `K2: ${steep.toFixed(2)} D`, `Cyl: ${(flat - steep).toFixed(2)} D`];
    return [side ? 'OS' : 'OD', ...lengths, ...cornea, ...tables];
  });
  return [`n: 1.3375   VD: ${vertex}.0 mm`, ...blocks[0]!.map((text, row) => text.padEnd(40) + blocks[1]![row])].join(
    '\n',
  );
}

const evidenceOf = (result: Result, field: 'AL' | 'ACD' | 'K1_magnitude'): unknown =>
  result.verification.fields[`right_eye.${field}`]?.evidence;

describe.each(Object.keys(LENSES) as Formula[])('%s tables', (formula) => {
  const PAGE = page([formula]);

  it('confirm a length that the second recogniser could not read', async () => {
    const result = await read(scanned(PAGE, { second: PAGE.replace('23.45', '     ') }));
    expect([evidenceOf(result, 'AL'), result.verification.fields['right_eye.AL']?.state]).toEqual([
      ['lens_table'],
      'confirmed',
    ]);
  });

  it('do not confirm a length that is a hundredth off, or whose K is unsure', async () => {
    const off = await read(scanned(PAGE.replace('23.45', '23.46'), { second: PAGE.replace('23.45', '     ') }));
    expect(off.verification.fields['right_eye.AL']?.state).toBe('unconfirmed');
    expect(doubtsOf(await read(scanned(PAGE, { second: null })), 'right_eye.AL')).toEqual(['readOnce']);
  });

  it('choose between two recognisers', async () => {
    const result = await read(scanned(PAGE.replace('23.45', '28.45'), { second: PAGE }));
    expect([result.data.right_eye.AL, doubtsOf(result, 'right_eye.AL')]).toEqual([23.45, []]);
  });

  it('catch a digit that both read alike, and never give a lens power', async () => {
    const result = await read(scanned(PAGE.replace('23.45', '23.65')));
    expect(result.verification.fields['right_eye.AL']).toMatchObject({ state: 'conflict', candidates: [23.65, 23.45] });
    expect(result.verification.fields['left_eye.AL']?.state).toBe('confirmed');
    expect(JSON.stringify([result.data, result.verification.warnings])).not.toMatch(/2[01]\.5\b/);
  });

  it('catch eyes that were swapped', async () => {
    const result = await read(typed(page([formula], EYES.toReversed())));
    expect([result.data.right_eye.AL, doubtsOf(result, 'left_eye.K1_magnitude')]).toEqual([
      null,
      ['tablesFitOtherEye'],
    ]);
  });
});

it('Haigis alone speaks of the depth', async () => {
  const PAGE = page(['SRK/T', 'Haigis']);
  expect([evidenceOf(await read(scanned(PAGE)), 'ACD'), evidenceOf(await read(scanned(PAGE)), 'K1_magnitude')]).toEqual(
    [['second_recogniser', 'lens_table'], expect.arrayContaining(['lens_table'])],
  );
  const changed = await read(scanned(PAGE.replace('3.12', '3.72')));
  expect([doubtsOf(changed, 'right_eye.ACD'), doubtsOf(changed, 'right_eye.AL')]).toEqual([['tablesDiffer'], []]);
});

it('a wrong K that nothing else checks is doubted', async () => {
  const changed = page(['SRK/T'])
    .replace('43.25', '42.25')
    .replace(/Cyl.*\n/, '');
  expect(doubtsOf(await read(typed(changed)), 'right_eye.K1_magnitude')).toEqual(['tablesDiffer']);
});

describe('tables raise no doubt', () => {
  const OTHER = page(['SRK/T'], [{ ...EYES[0]!, flat: 43.55, steep: 44.4 }, EYES[1]!]);

  it.each([
    ['under a formula that is not public', OTHER.replaceAll('SRK/T  ', 'Barrett').replace(/SRK\/T$/m, 'Barrett')],
    ['under a variant', OTHER.replace('SRK/T   ', 'SRK/T WK')],
    ['under no name', OTHER.replaceAll('SRK/T', '     ')],
    ['with no constant', OTHER.replace('118.90', '      ')],
    ['that follow from total keratometry', OTHER.replace(/Cyl.*\n/, '$&TK1: 43.55 D\nTK2: 44.40 D\n')],
    [
      'that do not agree with themselves',
      page(['SRK/T']).replace(/^(2\d\.\d0 +-?\d\.)\d\d/gm, (_, start, at) => `${start}${10 + ((at * 37) % 90)}`),
    ],
    ['at another vertex distance', page(['SRK/T'], EYES, 16)],
  ])('%s', async (_name, text) => {
    expect(doubtsOf(await read(typed(text)), 'right_eye.AL')).toEqual([]);
  });

  it('but the same tables do under their own name', async () => {
    expect(doubtsOf(await read(typed(OTHER)), 'right_eye.AL')).toEqual(['tablesDiffer']);
  });
});

// These tables were not made with our formulas.
it.each([
  ['iolmaster-700.pdf', 'ACD'],
  ['iolmaster-500.pdf', 'AL'],
] as const)('the tables of %s bear out its %s', async (name, field) => {
  const document = await openDocument(await readFile(new URL(`../../../samples/${name}`, import.meta.url)));
  expect(evidenceOf(await check(document).finally(() => document.close()), field)).toContain('lens_table');
});
