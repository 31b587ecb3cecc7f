import { describe, expect, it } from 'vitest';
import { doubtsOf, numbersOf, read, scanned, typed, warningsOf } from './pages.js';

const BOTH =
  'OD AL 23.45, ACD 3.12, K1 43.25, K1@ 95, K2 44.1, K2@ 5; OS AL 23.61, ACD 3.2, K1 43.5, K1@ 80, K2 44.35, K2@ 170';

const LAYOUTS = {
  'blocks side by side': `
            OD                                OS
  AL:  23.45 mm                     AL:  23.61 mm
  ACD: 3.12 mm                      ACD: 3.20 mm
  K1:  43.25 D @ 95°                K1:  43.50 D @ 80°
  K2:  44.10 D @ 5°                 K2:  44.35 D @ 170°`,
  'the left eye first': `
  Left eye                          Right eye
  AL 23.61    ACD 3.20              AL 23.45    ACD 3.12
  K1 43.50 x 80                     K1 43.25 x 95
  K2 44.35 x 170                    K2 44.10 x 5`,
  'one label for both eyes, with units and normal ranges': `
  Parameter                    Unit   Right             Left              Normal
  Axial length                 mm     23.45             23.61             22.0-24.5
  Anterior chamber depth       mm     3.12              3.20              2.5-3.5
  Flat K                       D      43.25 @ 95        43.50 @ 80
  Steep K                      D      44.10 @ 5         44.35 @ 170`,
  'labels between the eyes': `
        OD                              OS
     23.45 mm           AL           23.61 mm
      3.12 mm           ACD           3.20 mm
   43.25 D @ 95°        K1         43.50 D @ 80°
   44.10 D @ 5°         K2         44.35 D @ 170°`,
  'labels over columns, an eye a row': `
  Eye    AL [mm]    ACD [mm]    K1 [D]    Axis    K2 [D]    Axis    Cyl
  R      23.45      3.12        43.25     95      44.10     5       0.85
  L      23.61      3.20        43.50     80      44.35     170     0.85`,
  'axes in rows of their own': `
              OD         OS
  AL          23.45      23.61
  ACD         3.12       3.20
  K1          43.25      43.50
  Axis        95         80
  K2          44.10      44.35
  Axis        5          170`,
  'axes with labels of their own': `
                OD         OS
  AL            23.45      23.61
  ACD           3.12       3.20
  K flat        43.25      43.50
  K steep       44.10      44.35
  Flat axis     95°        80°
  Steep axis    5°         170°`,
  'eyes stacked, on a thermal slip': `
  <R>
  AL   23.45mm
  ACD   3.12mm
        mm     D    deg
  <R1  7.80  43.25   95>
  <R2  7.65  44.10    5>
  <L>
  AL   23.61mm
  ACD   3.20mm
  <R1  7.76  43.50   80>
  <R2  7.61  44.35  170>`,
  'the eye in the margin, halfway down its block': `
         AL    23.45 mm
         ACD   3.12 mm
  OD     K1    43.25 D @ 95°
         K2    44.10 D @ 5°
         AL    23.61 mm
         ACD   3.20 mm
  OS     K1    43.50 D @ 80°
         K2    44.35 D @ 170°`,
  'a line for each eye': `
  OD: AL 23.45 mm, ACD 3.12 mm, K1 43.25 D @ 95, K2 44.10 D @ 5
  OS: AL 23.61 mm, ACD 3.20 mm, K1 43.50 D @ 80, K2 44.35 D @ 170`,
  'the eye beside each number': `
  AL    OD 23.45 mm    OS 23.61 mm
  ACD (OD): 3.12 mm    ACD (OS): 3.20 mm
  K1: 43.25 @ 95 OD, 43.50 @ 80 OS
  K2    OD: 44.10 @ 5    OS: 44.35 @ 170`,
  'both K under one label': `
             OD                              OS
  AL         23.45                           23.61
  ACD        3.12                            3.20
  K1/K2      43.25 @ 95 / 44.10 @ 5          43.50 @ 80 / 44.35 @ 170`,
  'single readings over their mean': `
  Right                                    Left
          AL       ACD                             AL       ACD
  1       23.44    3.11                    1       23.60    3.21
  2       23.47    3.13                    2       23.63    3.19
  Avg     23.45    3.12                    Avg     23.61    3.20
  K1  43.25 D  95°                         K1  43.50 D  80°
  K2  44.10 D   5°                         K2  44.35 D  170°`,
  'a deviation beside each value': `
          OD                      OS
  AL      23.45 ± 0.01            23.61 ± 0.02
  ACD     3.12 (SD 0.01)          3.20 (SD 0.02)
  K1 (2.4mm)  43.25 D 95°         43.50 D 80°
  K2 (2.4mm)  44.10 D 5°          44.35 D 170°`,
  'notes that mention an eye': `
  Examiner: Jo Example, OD
            OD                                OS
  AL:  23.45 mm                     AL:  23.61 mm
  OS: fixation was poor.
  ACD: 3.12 mm                      ACD: 3.20 mm
  Compare OD and OS before use
  K1:  43.25 D @ 95°                K1:  43.50 D @ 80°
  K2:  44.10 D @ 5°                 K2:  44.35 D @ 170°`,
  'total K under the same labels, and a lens constant called ACD': `
  OD                                OS
  AL  23.45 mm   ACD  3.12 mm       AL  23.61 mm   ACD  3.20 mm
  Keratometry                       Keratometry
  K1  43.25 D @ 95°                 K1  43.50 D @ 80°
  K2  44.10 D @ 5°                  K2  44.35 D @ 170°
  Total keratometry                 Total keratometry
  K1  43.31 D @ 91°                 K1  43.58 D @ 77°
  K2  44.29 D @ 1°                  K2  44.49 D @ 167°

  Holladay 2                        Holladay 2
  ACD: 5.39                         ACD: 5.39`,
  'K over columns of its own': `
  Eye    AL        ACD             K1                       K2
         mm        mm        D     mm    Axis         D     mm    Axis
  OD     23.45     3.12    43.25  7.80    95        44.10  7.65     5
  OS     23.61     3.20    43.50  7.76    80        44.35  7.61   170`,
  'an earlier visit beside this one': `
                     Right eye                        Left eye
           Previous (2023)   Current        Previous (2023)   Current
  AL       23.41             23.45          23.58             23.61
  ACD      3.15              3.12           3.24              3.20
  K1       43.20 @ 91        43.25 @ 95     43.44 @ 84        43.50 @ 80
  K2       44.15 @ 1         44.10 @ 5      44.30 @ 174       44.35 @ 170`,
  'both axes under one label': `
                 OD                  OS
  AL             23.45               23.61
  ACD            3.12                3.20
  K1 / K2        43.25 / 44.10       43.50 / 44.35
  Axis K1 / K2   95° / 5°            80° / 170°`,
  'tiles whose values reach past their labels': `
  OD                                       OS
  AL                 ACD                   AL                 ACD
  23.45 mm           3.12 mm               23.61 mm           3.20 mm

  K1                 K2                    K1                 K2
  43.25 D @ 95°      44.10 D @ 5°          43.50 D @ 80°      44.35 D @ 170°`,
  'headings and values level with the numbers of a map': `
  OD                                                   42.3    42.1
  AL   23.45 mm
  ACD  3.12 mm
  K1   43.25 D @ 95°                                   41.8   -1
  K2   44.10 D @ 5°
  OS                                                   42.6    42.9
  AL   23.61 mm
  ACD  3.20 mm
  K1   43.50 D @ 80°                                   42.2    3
  K2   44.35 D @ 170°`,
};

describe('layouts that no reader knows', () => {
  it.each(Object.entries(LAYOUTS))('%s', async (_name, text) => {
    expect(numbersOf(await read(typed(text)))).toBe(BOTH);
    expect(numbersOf(await read(scanned(text)))).toBe(BOTH);
  });

  it.each([
    ['German', 'Rechtes Auge', 'Linkes Auge', 'Achslänge', 'Vorderkammertiefe', 'Linsendicke', 'Pseudophak'],
    ['German, in short', 'RA', 'LA', 'AL', 'VKT', 'LD', 'pseudophak'],
    ['Portuguese', 'OD', 'OE', 'Comprimento axial', 'Câmara anterior', 'Espessura do cristalino', 'Pseudofácico'],
    [
      'Spanish',
      'Ojo derecho',
      'Ojo izquierdo',
      'Longitud axial',
      'Cámara anterior',
      'Grosor del cristalino',
      'Pseudofáquico',
    ],
    ['French', 'OD', 'OG', 'LA', 'Chambre antérieure', 'Épaisseur du cristallin', 'Pseudophaque'],
    [
      'Italian',
      'Occhio destro',
      'Occhio sinistro',
      'Lunghezza assiale',
      'Camera anteriore',
      'Spessore lente',
      'Pseudofachico',
    ],
    ['Chinese', '右眼', '左眼', '眼轴长度：', '前房深度：', '晶状体厚度：', '人工晶状体眼'],
  ])('reads %s', async (_language, right, left, length, depth, lens, status) => {
    const rows = [
      ['', right, left],
      ['', '', status],
      [length, '23,45', '23,61'],
      [depth, '3,12', '4,60'],
      [lens, '4,51', '0,80'],
    ];
    const result = await read(typed(rows.map((cells) => cells.map((cell) => cell.padEnd(26)).join('')).join('\n')));
    expect(numbersOf(result)).toBe('OD AL 23.45, ACD 3.12, LT 4.51; OS AL 23.61, ACD 4.6, LT 0.8');
    expect([result.data.right_eye.lens_status, result.data.left_eye.lens_status]).toEqual([null, 'Pseudophakic']);
  });
});

describe('whose value it is', () => {
  it('leaves an unmeasured eye empty, with or without dashes', async () => {
    const table = `
              OD         OS
      AL      ---        23.61
      ACD                3.20`;
    expect(numbersOf(await read(typed(table)))).toBe('OS AL 23.61, ACD 3.2');
  });

  it('keeps a wide block with its heading when the other eye is empty', async () => {
    const page = `
  OD                                      OS
  AL: 23.45 mm         ACD:    3.12 mm                                          .`;
    expect(numbersOf(await read(typed(page)))).toBe('OD AL 23.45, ACD 3.12');
  });

  it("keeps the first eye's last tile when the second eye's is empty", async () => {
    const page = `
  OD (right eye)                              OS (left eye)
       AL (mm)      ACD (mm)     LT (mm)           AL (mm)      ACD (mm)     LT (mm)
       23.56        3.12         4.47              23.16        3.35`;
    expect(numbersOf(await read(typed(page)))).toBe('OD AL 23.56, ACD 3.12, LT 4.47; OS AL 23.16, ACD 3.35');
  });

  it('refuses values under no heading, and says why', async () => {
    await expect(read(typed('AL: 23.45 mm      AL: 23.61 mm\nACD: 3.12 mm      ACD: 3.20 mm'))).rejects.toMatchObject({
      code: 'NO_BIOMETRY_FOUND',
      message: expect.stringContaining('which eye'),
    });
  });

  it.each([
    ['blocks', '     OD\nAL: 23.45 mm        AL: 23.61 mm\nACD: ---            ACD: 3.20 mm'],
    ['a table', '        OD\nAL      23.45           23.61\nACD                     3.20'],
  ])('does not give both columns of %s to the one heading that was read', async (_name, text) => {
    expect(numbersOf(await read(scanned(text)))).toBe('OD AL 23.45');
  });

  describe('where the second of two stacked headings was misread', () => {
    const page = '<R>\nAL 23.45 mm\nACD 3.12 mm\nLT ---\n<L>\nAL 23.61 mm\nACD 3.20 mm\nLT 4.44 mm';
    const misread = page.replace('<L>', '^FV');

    it('asks the second recogniser', async () => {
      expect(numbersOf(await read(scanned(misread, { second: page })))).toBe(
        'OD AL 23.45, ACD 3.12; OS AL 23.61, ACD 3.2, LT 4.44',
      );
    });

    it("keeps its values from the first eye's gaps", async () => {
      const result = await read(scanned(misread));
      expect([numbersOf(result), warningsOf(result)]).toEqual(['OD AL 23.45, ACD 3.12', ['EYE_UNKNOWN']]);
    });
  });

  it('does not change eyes for two letters that OCR found in a map', async () => {
    const page = 'Eye: Left\nK1 41.90 D\n                                    RE\nAL 24.79 mm';
    expect(numbersOf(await read(scanned(page)))).toBe('OS K1 41.9, K2 ?');
  });

  it('does not go by a heading that OCR was unsure of, unless the second recogniser agrees', async () => {
    const page = 'OD\nAL 24.79 mm\nLT 4.51 mm';
    expect(numbersOf(await read(scanned(page, { confidence: 0.78 })))).toBe('OD AL 24.79, LT 4.51');
    await expect(read(scanned(page, { confidence: 0.78, second: page.replace('OD', 'OE') }))).rejects.toMatchObject({
      code: 'NO_BIOMETRY_FOUND',
    });
  });

  it('does not fill the gaps of one eye from a block under an unknown heading', async () => {
    const page = 'Eye: OD\nAL 23.45 mm\nACD 3.12 mm\nYr un arall\nAL 23.61 mm\nLT 4.40 mm';
    const result = await read(typed(page));
    expect(numbersOf(result)).toBe('OD AL (23.45 23.61), ACD 3.12, LT (4.4)');
    expect(doubtsOf(result, 'right_eye.LT')).toEqual(['secondBlock']);
    expect(numbersOf(await read(typed(page.replace('Yr un arall', 'Fellow eye'))))).toBe('OD AL 23.45, ACD 3.12');
  });

  it('does not take a label and its abbreviation for two eyes', async () => {
    const page = 'OS\nLens thickness (LT) 4.50 mm\nAxial length     AL   23.61 mm';
    expect(numbersOf(await read(typed(page)))).toBe('OS AL 23.61, LT 4.5');
  });

  it('does not take the eye from a refraction or from the eye to be operated on', async () => {
    const page = 'OD  -1.25  -0.50  90\nOS  -1.00  -0.75  85\nAL: 23.45 mm';
    await expect(read(typed(page))).rejects.toMatchObject({ code: 'NO_BIOMETRY_FOUND' });
  });
});

describe('numbers that look like the one wanted', () => {
  it('takes nothing from a lens table or a colour scale level with an empty label', async () => {
    const page = `
  OD                       IOL (D)    Ref (D)
  AL    23.45 mm           12.50      -0.35
  WTW                      12.00      0.00
  K1    43.25 D            11.50      0.35       44.5
  K2                       11.00      0.70       43.0`;
    expect(numbersOf(await read(typed(page)))).toBe('OD AL 23.45, K1 43.25');
  });

  it('does not take a mean K, further down the column, for the mean length', async () => {
    const page =
      'OD\n\n          AL\n1         24.02\nAvg       24.03\nK1        39.73\nK2        40.13\nAvg       39.93';
    expect(numbersOf(await read(typed(page)))).toBe('OD AL 24.03, K1 39.73, K2 40.13');
  });

  it("leaves a gap where only an earlier visit's value is printed", async () => {
    const page = 'OD\n       Previous    Current\nAL     23.41       23.45\nACD    3.15';
    expect(numbersOf(await read(typed(page)))).toBe('OD AL 23.45');
  });

  it.each(['CT ASPHINA 409M', 'CT Lumen 621'])('does not take the lens %s for a corneal thickness', async (lens) => {
    expect(numbersOf(await read(typed(`OD\nAL 23.45 mm\n\n${lens}`)))).toBe('OD AL 23.45');
  });

  it('takes "Lens" for its thickness only among the lengths', async () => {
    const page = 'OD(R)\nAxial  23.45\nACD    3.12\nLens   4.51\n\n\n\nLens   5.50 mm optic';
    expect(numbersOf(await read(typed(page)))).toBe('OD AL 23.45, ACD 3.12, LT 4.51');
  });

  it('takes the mean under single readings, not the first of them', async () => {
    expect(numbersOf(await read(typed('OD\nAL   23.44\n     23.47\nAvg  23.45')))).toBe('OD AL 23.45');
  });

  it("does not take a lens's or an incision's axis for the cornea's", async () => {
    const page = 'OD\nK1 43.25\nIncision axis 120\nK2 44.10\nIOL axis 5';
    expect(numbersOf(await read(typed(page)))).toBe('OD K1 43.25, K2 44.1');
  });

  it('gives a conflict where one label has two values', async () => {
    expect(numbersOf(await read(typed('OD\nLT 4.10 mm\nAL 23.45 mm\nAL 23.52 mm')))).toBe(
      'OD AL (23.45 23.52), LT 4.1',
    );
  });

  it('does not confirm a value whose label has an unknown word to it', async () => {
    expect(numbersOf(await read(typed('OD\nSegmented AL 23.45 mm\nPredicted ACD 4.90 mm')))).toBe('OD AL 23.45?');
  });

  it('does not say which meridian a lone axis belongs to', async () => {
    expect(numbersOf(await read(typed('OD\nK1 43.25   K2 44.10   Axis 95')))).toBe('OD K1 43.25, K2 44.1');
  });

  it('tells front, back and total in the columns of one table', async () => {
    const page = `
  OD
          Anterior        Posterior       Total
  K1      43.25 @ 95      -6.10 @ 90      43.11 @ 96
  K2      44.10 @ 5       -6.35 @ 180     43.90 @ 6`;
    expect(numbersOf(await read(typed(page)))).toBe(
      'OD K1 43.25, K1@ 95, K2 44.1, K2@ 5, PK1 6.1, PK1@ 90, PK2 6.35, PK2@ 180',
    );
  });

  it('finds no biometry in an invoice that names a biometer', async () => {
    const invoice =
      'INVOICE\nOptical biometry OD (IOLMaster 700)     23.47\nOptical biometry OS (IOLMaster 700)     22.53';
    await expect(read(typed(invoice))).rejects.toMatchObject({ code: 'NO_BIOMETRY_FOUND' });
  });
});

describe('values that the page gives by way of others', () => {
  it('adds the cornea to an aqueous depth', async () => {
    expect(numbersOf(await read(typed('OS\nCCT 0.540 mm\nACD (int.) 2.61 mm')))).toBe('OS ACD 3.15, CCT 540');
  });

  it('turns radii into powers with the printed index', async () => {
    expect(numbersOf(await read(typed('OD   n = 1.332\nR1 7.80 mm 95°\nR2 7.65 mm 5°')))).toBe(
      'OD K1 42.56, K1@ 95, K2 43.4, K2@ 5, n 1.332',
    );
  });

  it('warns, and confirms nothing, when it has to assume the index', async () => {
    const result = await read(typed('OD\nK1 7.80 mm\nK2 7.65 mm'));
    expect(numbersOf(result)).toBe('OD K1 43.27?, K2 44.12?');
    expect(warningsOf(result)).toEqual(['INDEX_ASSUMED']);
  });

  it("takes unconfirmed axes from a signed cylinder's", async () => {
    const result = await read(typed('OD\nK1 43.25 D\nK2 44.10 D\nCyl -0.85 D x 95'));
    expect(numbersOf(result)).toBe('OD K1 43.25, K1@ 95?, K2 44.1, K2@ 5?');
  });
});

it.each([
  ['ARGOS® Biometer', 'Argos', 'Alcon'],
  ['TOPCON ALADDIN HW3.0', 'Aladdin', 'Topcon'],
  ['TOMEY OA-2000', 'OA-2000', 'Tomey'],
  ['NIDEK AL-Scan', 'Other', 'Other'],
  ['Alcon SN60WF', 'Other', 'Other'],
  ['Device: IOLMaster 700', 'IOLMaster700', 'Zeiss'],
  ['Copied from the IOLMaster 700', 'Other', 'Other'],
  ['Please book a Pentacam.', 'Other', 'Other'],
])('names the device on a page that says "%s"', async (title, device_name, manufacturer) => {
  expect((await read(typed(`${title}\nOD\nAL 23.45 mm`))).data.biometer).toEqual({ device_name, manufacturer });
});

it('gives a lens status to the eye named just before it, when the other eye is blank', async () => {
  const page = typed(`
  R    ---                          L    Phakic

       AL     ACD                        AL       ACD
       ---    ---                        23.60    3.33`);
  const { right_eye, left_eye } = (await read(page)).data;
  expect([right_eye.lens_status, left_eye.lens_status, left_eye.AL]).toEqual([null, 'Phakic', 23.6]);
});

it("reads a centre label's one value when the other eye's place is empty", async () => {
  const page = typed(`
        OD                              OS
                        AL           22.08 mm
      2.60 mm           ACD           2.92 mm
   46.58 D @ 74°        K1
   47.37 D @ 164°       K2
   -0.79 D ax 74°       CYL
      46.97 D          K mean
     11.65 mm           WTW          12.31 mm`);
  expect(numbersOf(await read(page))).toBe(
    'OD ACD 2.6, K1 46.58, K1@ 74, K2 47.37, K2@ 164, WTW 11.65; OS AL 22.08, ACD 2.92, WTW 12.31',
  );
});

it('takes "left (0S)" for a heading, not for an eye with the value 0', async () => {
  const page = scanned(`
  Eye: left (0S)

  AL   24.97 mm
  CCT  536 µm`);
  expect(numbersOf(await read(page))).toBe('OS AL 24.97, CCT 536');
});

it('reads centre labels when the second eye is wholly empty', async () => {
  const page = typed(`
        OD                              OS
     23.45 mm           AL
      2.60 mm           ACD
     11.65 mm           WTW`);
  expect(numbersOf(await read(page))).toBe('OD AL 23.45, ACD 2.6, WTW 11.65');
});

it("does not take the second eye's empty labels for centre labels", async () => {
  const page = typed(`
        OD                              OS
  AL  23.45 mm
  ACD  2.60 mm
  WTW 11.65 mm
      21.50             AL
       3.10             ACD
      12.00             WTW`);
  expect(numbersOf(await read(page))).toBe('OD AL 23.45, ACD 2.6, WTW 11.65');
});
