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
  "the ranges of a calculator's form": `
  OD                                      OS
  Axial Length     23.45  (12~38 mm)      Axial Length     23.61  (12~38 mm)
  Optical ACD      3.12   (0~6 mm)        Optical ACD      3.20   (0~6 mm)
  Lens Thickness   4.51   (2~8 mm)        Lens Thickness   4.38   (2~8 mm)`,
  'headings flush with the first of their columns': `
        OD                            OS
        Previous         Current      Previous         Current
  AL    23.41            23.45        23.58            23.61
  ACD   3.15             3.12         3.24             3.20
  LT    4.47             4.51         4.31             4.38`,
  'a list with the eye in its last column': `
  Axial length     23.61   mm     Left
  Axial length     23.45   mm     Right
  ACD              3.12    mm     Right
  ACD              3.20    mm     Left
  Lens thickness   4.51    mm     Right
  Lens thickness   4.38    mm     Left`,
  'a column of limits': `
        OD             OS             Alert
  AL    23.45 mm       23.61 mm       > 26.00
  ACD   3.12 mm        3.20 mm        < 2.50
  LT    4.51 mm        4.38 mm        > 5.00`,
  'values from before laser surgery': `
  OD                          OS
  Before LASIK (2003)         Before LASIK (2003)
  K1    43.93 D               K1    44.66 D
  CCT   532 µm                CCT   523 µm
  Today                       Today
  AL    23.45 mm              AL    23.61 mm
  ACD   3.12 mm               ACD   3.20 mm
  LT    4.51 mm               LT    4.38 mm`,
  'the eye to operate just above the headings': `
  Operate: RIGHT
        Left eye                            Right eye
         23.61             AL                23.45
         3.20              ACD               3.12
         4.38              LT                4.51`,
  'a slip with ruled headings, and a total of its readings': `
  ------- <R> -------
          AL       SNR
  1       23.44    19.0
  Total   23.45    25.7
  ACD     3.12 mm
  LT      4.51 mm
  ------- <L> -------
          AL       SNR
  1       23.63    14.7
  Total   23.61    25.7
  ACD     3.20 mm
  LT      4.38 mm`,
  'a sentence with a word like AL': `
  OD                                      OS
  The AL readings should be checked, as there might be changes
                        AL   23.45 mm                           AL   23.61 mm
                        ACD  3.12 mm                            ACD  3.20 mm
                        LT   4.51 mm                            LT   4.38 mm`,
  'a rejected attempt': `
  Eye   AL      ACD    LT     Status
  R     23.53   3.68   4.65   Rejected
  R     23.45   3.12   4.51   Accepted
  L     23.61   3.20   4.38   Accepted`,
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
      'total power in a column with its zone',
      'OD\n      SimK            TCRP 4 mm\nK1    43.25 D @ 95    42.38 D @ 93\nK2    44.10 D @ 5     43.94 D @ 3',
    ],
    ['a colour scale under a tile', 'OD\nK1               K2\n43.25 D @ 95°    44.10 D @ 5°\n48.0\n47.0'],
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
    expect(numbersOf(await slip(ring('2.4', '43.25'), ring('3.3', '43.47')))).toBe('OD AL 23.45, K1 43.25, K2 ?');
    expect(numbersOf(await slip(ring('3.3', '43.47'), ring('2.4', '43.25')))).toBe(
      'OD AL 23.45, K1 (43.47 43.25), K2 ?',
    );
  });

  it("does not carry one eye's heading for total power over to the other eye", async () => {
    const page = `
  OD                                 OS
        SimK       TCRP 4 mm               SimK       TCRP 4 mm
  K1    43.25 D    42.38 D           K1    43.50 D    42.61 D`;
    expect(numbersOf(await read(typed(page)))).toBe('OD K1 43.25, K2 ?; OS K1 43.5, K2 ?');
  });

  it('gives a conflict where an entry and its correction share a cell', async () => {
    const page = '      OD              OS\nAL    24.91 25.00     25.07\nACD   3.44            3.43';
    expect(numbersOf(await read(typed(page)))).toBe('OD AL (24.91 25), ACD 3.44; OS AL 25.07, ACD 3.43');
  });

  it("does not take a map's colour scale for the corneal thickness", async () => {
    const page = `OD\nPachy:${' '.repeat(50)}660\nPachy Apex: 557 µm\nAL 23.45 mm`;
    expect(numbersOf(await read(typed(page)))).toBe('OD AL 23.45, CCT 557');
  });

  it('takes no status from an empty box', async () => {
    const { data } = await read(typed('OD\n☐ Pseudophakic   ☒ Phakic\nAL 23.45 mm'));
    expect(data.right_eye.lens_status).toBe('Phakic');
  });

  it('does not guess the eye from the grammar of a sentence', async () => {
    const letter = 'We found that the axial length is 24.79 mm on one side and 24.64 mm in the right eye 2 weeks ago';
    await expect(read(typed(letter))).rejects.toMatchObject({ code: 'NO_BIOMETRY_FOUND' });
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

  it("does not take the second table's first column when OCR lost its heading and the first table's label", async () => {
    const page = `
  OD
         ??       ACD     CCT                 AL       ACD     CCT
  Avg    24.97    2.93    522          Avg    25.29    2.82    539`;
    expect(numbersOf(await read(scanned(page)))).toBe('OD ACD 2.93, CCT 522');
    const withBoth = page.replace('OD', `OD${' '.repeat(35)}OS`);
    expect(numbersOf(await read(scanned(withBoth)))).not.toMatch(/OD AL \d/);
  });

  it('takes a lone R over the first label for the only eye, but not one elsewhere', async () => {
    expect(numbersOf(await read(typed('R\nAL 23.45 mm')))).toBe('OD AL 23.45');
    await expect(read(typed('              R\nAL 23.45 mm'))).rejects.toThrow('which eye');
    await expect(read(scanned('L\nAL 23.45 mm', { confidence: 0.85 }))).rejects.toThrow('which eye');
  });

  it('does not take agreement for proof on a page where OCR is unsure of most numbers', async () => {
    expect(numbersOf(await read(scanned('OD\nAL 22.07 mm', { confidence: 0.7 })))).toBe('OD AL 22.07?');
    expect(numbersOf(await read(scanned('OD\nAL 22.07 mm', { confidence: 0.9 })))).toBe('OD AL 22.07');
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
    [
      'a label between two numbers, under one eye',
      'OS\n23.45   AL    23.61\n3.12    ACD   3.20',
      'OS AL (23.61), ACD (3.2)',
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
