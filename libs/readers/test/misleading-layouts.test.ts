import { describe, expect, it } from 'vitest';
import { check, documentOf, numbersOf, read, scanned, typed, warningsOf } from './pages.js';

const BOTH = 'OD AL 23.45, ACD 3.12, LT 4.51; OS AL 23.61, ACD 3.2, LT 4.38';
const FLAT_AND_STEEP = 'OD K1 43.25, K1@ 95, K2 44.1, K2@ 5';

const LAYOUTS = {
  'labels after their values': `
  OD                                    OS
     23.45 mm AL                           23.61 mm AL
      3.12 mm ACD                           3.20 mm ACD
      4.51 mm LT                            4.38 mm LT`,
  'labels under their values': `
  Right eye
  23.45 mm      3.12 mm      4.51 mm
  AL            ACD          LT
  Left eye
  23.61 mm      3.20 mm      4.38 mm
  AL            ACD          LT`,
  'the eyes named under their blocks': `
  AL   23.45 mm
  ACD  3.12 mm
  LT   4.51 mm
          Right eye
  AL   23.61 mm
  ACD  3.20 mm
  LT   4.38 mm
          Left eye`,
  'one label for a row of each eye': `
  AL     OD   23.45
         OS   23.61
  ACD    OD   3.12
         OS   3.20
  LT     OD   4.51
         OS   4.38`,
  'the eye halfway down its visits': `
             Visit       AL       ACD     LT
             Current     23.45    3.12    4.51
  Right eye  Previous    23.41    3.15    4.47
             Previous    23.40    3.17    4.44
             Current     23.61    3.20    4.38
  Left eye   Previous    23.58    3.24    4.31
             Previous    23.57    3.25    4.30`,
  'pairs with a slash': `
             OD / OS
  AL      23.45 / 23.61
  ACD      3.12 / 3.20
  LT       4.51 / 4.38`,
  'ticked boxes': `
  Eye: ☐ Right ☒ Left
  AL 23.61 mm    ACD 3.20 mm    LT 4.38 mm
  Eye: ☒ Right ☐ Left
  AL 23.45 mm    ACD 3.12 mm    LT 4.51 mm`,
  'two methods, of which one is used': `
                  Right eye                  Left eye
           Ultrasound   Optical       Ultrasound   Optical
           (not used)   (used)        (not used)   (used)
  AL       23.49 mm     23.45 mm      23.66 mm     23.61 mm
  ACD      3.02 mm      3.12 mm       3.11 mm      3.20 mm
  LT       4.60 mm      4.51 mm       4.44 mm      4.38 mm`,
  'a column of differences': `
          OD          OS          Difference OD-OS
  AL      23.45       23.61       0.16
  ACD     3.12        3.20        0.08
  LT      4.51        4.38        0.13`,
  'the other eye quoted in a box': `
  Right eye
  AL   23.45 mm                      Fellow eye (left)
  ACD  3.12 mm                       AL  23.61 mm
  LT   4.51 mm
  Left eye
  AL   23.61 mm                      Fellow eye (right)
  ACD  3.20 mm                       AL  23.45 mm
  LT   4.38 mm`,
  'footnotes with limits and defaults': `
  OD                                OS
  AL   23.45 mm                     AL   23.61 mm
  ACD  3.12 mm                      ACD  3.20 mm
  LT   4.51 mm                      LT   4.38 mm
  AL below 22.00 mm: use Hoffer Q   CCT 550 µm is assumed
  WTW < 11.0 mm                     WTW11.7mmisassumedbytheformula`,
  'running text that breaks after a label': `
  Right eye: axial length 23.45 mm, ACD 3.12 mm, lens thickness
  4.51 mm.
  Left eye: axial length 23.61 mm, ACD 3.20 mm, LT 4.38 mm.`,
  'a mean in another row for each eye': `
  OD                                    OS
         AL      ACD    LT                     AL      ACD    LT
  1      23.44   3.11   4.50            1      23.60   3.21   4.39
  Avg    23.45   3.12   4.51            2      23.63   3.19   4.36
                                        Avg    23.61   3.20   4.38`,
};

describe('layouts that invite a wrong pairing', () => {
  it.each(Object.entries(LAYOUTS))('%s', async (_name, text) => {
    expect(numbersOf(await read(typed(text)))).toBe(BOTH);
    expect(numbersOf(await read(scanned(text)))).toBe(BOTH);
  });

  it.each([
    [
      "an incision's axis after the cornea's",
      'Eye   K2      Axis   K1      Axis   SIA    Axis\nOD    44.10   5      43.25   95     0.25   110',
    ],
    [
      'a ticked zone',
      'OD\nZone     K1               K2\n5 mm     43.31 @ 91       44.29 @ 1\n3 mm ✓   43.25 @ 95       44.10 @ 5',
    ],
  ])('%s', async (_name, text) => {
    expect(numbersOf(await read(typed(text)))).toBe(FLAT_AND_STEEP);
  });

  it("takes the AL-Scan's first ring only if it is the inner one", async () => {
    const ring = (size: string, flat: string): string => `φ${size}\nK1  ${flat} D`;
    const slip = (...rings: string[]) => read(typed(['NIDEK AL-Scan', '<R>', 'AL  23.45 mm', ...rings].join('\n')));
    expect(numbersOf(await slip(ring('2.4', '43.25'), ring('3.3', '43.47')))).toBe('OD AL 23.45, K1 43.25');
    expect(numbersOf(await slip(ring('3.3', '43.47'), ring('2.4', '43.25')))).toBe('OD AL 23.45, K1 (43.47 43.25)');
  });

  it('does not guess the eye where OCR lost the ticks', async () => {
    await expect(read(scanned('Eye: Right  Left\nAL      23.61 mm'))).rejects.toThrow('which eye');
  });

  it('gives nobody the column of a heading that OCR lost', async () => {
    const page = `
      AL              ACD             LT
  R       L       R               R       L
  23.45   23.61   3.12    3.20    4.51    4.38`;
    expect(numbersOf(await read(scanned(page)))).toBe('OD AL 23.45, ACD 3.12, LT 4.51; OS AL 23.61, LT 4.38');
  });

  it.each(['0I', 'Ol', 'oi'])('takes %s in line with OD for the Spanish OI', async (name) => {
    const page = `Ojo   AL      ACD    LT\nOD    23.45   3.12   4.51\n${name}    23.61   3.20   4.38`;
    expect(numbersOf(await read(scanned(page)))).toBe(BOTH);
  });
});

describe('a page that shows signs of being misunderstood', () => {
  const TWO_BLOCKS = 'OD\nAL 23.45\nACD 3.12\nLT 4.51\nYr un arall\nAL 23.61\nACD 3.20';

  it.each([
    ['an eye with two sets of lengths', TWO_BLOCKS, 'OD AL (23.45 23.61), ACD (3.12 3.2), LT (4.51)'],
    [
      'lengths that fit other labels',
      'OD\nAL 11.9 mm\nWTW 23.45 mm\nLT 3.12 mm',
      'OD AL (11.9), WTW (23.45), LT (3.12)',
    ],
    [
      'values above the first of two stacked headings',
      'ACD 3.12\nLT 4.51\nOD\nACD 3.20\nLT 4.38\nOS',
      'OD ACD (3.2), LT (4.38)',
    ],
  ])('has its values withheld: %s', async (_name, text, expected) => {
    const result = await read(typed(text));
    expect(numbersOf(result)).toBe(expected);
    expect(warningsOf(result)).toContain('LAYOUT_UNCLEAR');
  });

  it('gives a value that Gemini puts in the same place', async () => {
    const answer = await read(typed('OD\nLT 4.51'));
    const result = await check(documentOf([typed(TWO_BLOCKS)]), answer);
    expect([result.data.right_eye.LT, result.verification.fields['right_eye.LT']?.state]).toEqual([4.51, 'confirmed']);
  });
});
