import { describe, expect, it } from 'vitest';
import { check, documentOf, doubtsOf, numbersOf, read, scanned, typed, warningsOf, type Print } from './pages.js';
import { IOLMASTER_700, IOLMASTER_700_NUMBERS, LENSTAR } from './reports.js';

const TABLE = `
          OD               OS
  AL      23.45 mm         23.61 mm
  ACD     3.12 mm          3.20 mm
  LT      4.51 mm          4.38 mm
  K1      43.25 D          43.50 D
  K2      44.10 D          44.35 D
`;
const CLEAN = 'OD AL 23.45, ACD 3.12, K1 43.25, K2 44.1, LT 4.51; OS AL 23.61, ACD 3.2, K1 43.5, K2 44.35, LT 4.38';

describe.each([typed, scanned])('a footnote or a remark', (print) => {
  it.each([
    [
      'ACD is measured from the corneal endothelium to the front of the lens.',
      'right_eye.ACD',
      'depthFromEndothelium',
      null,
    ],
    ['Depths do not count it: the chamber depth excludes the cornea.', 'left_eye.ACD', 'depthFromEndothelium', null],
    ['Die Vorderkammertiefe wurde ab Endothel gemessen.', 'left_eye.ACD', 'depthFromEndothelium', null],
    [
      'All of the K values given above were taken by ray tracing and are\n  total corneal power.',
      'right_eye.K2_magnitude',
      'notPlainK',
      null,
    ],
    ['The LT of the left eye is a default value.', 'left_eye.LT', 'assumed', null],
    ['The AL of the right eye is unreliable.', 'right_eye.AL', 'retracted', 23.45],
    ['On repeating it, we found the right eye to have an AL of 23.90 mm.', 'right_eye.AL', 'anotherInRemark', 23.45],
  ] as const)('%j puts %s in doubt', async (remark, path, doubt, value) => {
    const result = await read(print(`${TABLE}\n  ${remark}`));
    const [eye, field] = path.split('.') as ['right_eye', 'AL'];
    expect([doubtsOf(result, path), result.data[eye][field]]).toEqual([[doubt], value]);
    expect(result.verification.fields['left_eye.AL']?.state).toBe('confirmed');
  });

  it.each([
    'Check that the AL readings are plausible before choosing a lens!',
    'ACD is measured from the epithelium, and not from the endothelium.',
    'Where none is given, LT 4.50 mm is assumed.',
  ])('%j changes nothing', async (remark) => {
    expect(numbersOf(await read(print(`${TABLE}\n  ${remark}`)))).toBe(CLEAN);
  });

  it('speaks of the eye that it names alone', async () => {
    const result = await read(print(`${TABLE}\n  The LT of the left eye is a default value.`));
    expect(numbersOf(result)).toBe(CLEAN.replace('4.38', '(4.38)'));
  });

  it.each([
    ['a value', '4.38 mm', '4.38 mm †', '† Software default', 'left_eye.LT', 'assumed'],
    ['a label', 'ACD  ', 'ACD ¹', '¹ From the back of the cornea', 'right_eye.ACD', 'depthFromEndothelium'],
    ['a value, as a letter', '4.38 mm', '4.38a', 'a Software default', 'left_eye.LT', 'assumed'],
    ['a label, in words that we do not know', 'AL  ', 'AL* ', '* Sum of segments', 'right_eye.AL', 'footnote'],
  ] as const)('is followed from its mark on %s', async (_name, plain, marked, note, path, doubt) => {
    expect(doubtsOf(await read(print(`${TABLE.replace(plain, marked)}\n  ${note}`)), path)).toEqual([doubt]);
  });
});

it("follows a footnote's letter on a scan, though the note's own is misread", async () => {
  const page = `${TABLE.replace('4.38 mm', '4.38b')}\n  P Taken with the lens still in, so repeat it.`;
  expect(doubtsOf(await read(scanned(page)), 'left_eye.LT')).toEqual(['footnote']);
});

it.each([
  ['a stamp that voids it', `${TABLE}\n  VOID`, 'retracted'],
  ['such a stamp with a letter misread', `${TABLE}\n  VOId`, 'retracted'],
  [
    'a remark that the eyes were swapped',
    `${TABLE}\n  Please note that the eyes were swapped at the device.`,
    'eyesSwapped',
  ],
  [
    'lengths that are equal in both eyes',
    TABLE.replace('23.61', '23.45').replace('3.20', '3.12').replace('4.38', '4.51'),
    'sameInBothEyes',
  ],
])('a whole report is in doubt for %s', async (_name, page, doubt) => {
  expect(doubtsOf(await read(typed(page)), 'left_eye.AL')).toEqual([doubt]);
});

it('an eye named in a panel beside the values does not take them over', async () => {
  const page = 'OS\nAL: 23.61 mm\nACD: 3.20 mm          OD: pseudophakic since 2018\nLT: 4.38 mm';
  expect(numbersOf(await read(typed(page)))).not.toContain('OD');
});

it('a depth whose part is disputed is not passed over in silence', async () => {
  const result = await read(typed('OD\nAL 23.45 mm\nCCT 540 um\nAQD 2.61 mm\nAQD 2.91 mm'));
  expect([result.data.right_eye.ACD, doubtsOf(result, 'right_eye.ACD')]).toEqual([null, ['partInDoubt']]);
  expect(result.verification.status).not.toBe('verified');
});

it('follows a raised digit that OCR joined to its label', async () => {
  const page = `${TABLE.replace('ACD ', 'ACD1')}\n  1 Measured from the corneal endothelium to the front of the lens.`;
  expect(doubtsOf(await read(scanned(page)), 'left_eye.ACD')).toEqual(['depthFromEndothelium']);
});

describe('a number that is no measurement of this eye today', () => {
  it.each([
    ["a formula's input", 'OD\nAL: 23.45 mm\n\n\nCamellin-Calossi\nLT: 4.00 mm'],
    ['a constant whose label OCR misread', 'OD\nAL: 23.45 mm\n\n\nHolladay 2    Haigis\nACD: 5.348    30: 1.32'],
    ['an entered value', 'OD\nAL: 23.45 mm\nLT: # 4.00 mm'],
    [
      'an earlier visit, in a block of its own',
      'OD\nToday              Previous visit\nAL 23.45\n                   LT 4.47',
    ],
    [
      'an earlier visit, under its date',
      'OD\n        2021-06-15    2026-01-20\nAL      23.41         23.45\nLT      4.47',
    ],
    [
      "a map's number under its title",
      'OD\nAL 23.45 mm         Corneal Thickness\n                      562      540\n                   573    542     525',
    ],
    [
      "a map's number level with a label",
      'OD\nAL 23.45 mm        581     562\nPachy:             540     573\n                   542     525',
    ],
    ['the signal of a length that needs evaluation', 'OD\nAL 23.45 mm\n\nLT: (SNR = 4.5)'],
  ])('is left: %s', async (_name, text) => {
    expect(numbersOf(await read(typed(text))).replace(/, \w+ \?/g, '')).toBe('OD AL 23.45');
  });

  it("is nobody's once a sentence has turned to the other eye", async () => {
    const letter =
      'Right eye\nOperated on two years ago.\nLeft eye: dense cataract. Our IOLMaster 700 gave\nAL: 24.47 mm (SD: 9 µm)   SE: 43.20 D';
    await expect(read(typed(letter))).rejects.toThrow('which eye');
  });

  it("does not become the other eye's because the page names a device", async () => {
    const letter =
      'These values were copied from EyeSuite.\nRight eye\nToday               Previous visit\nAL [mm] 23.29       AL [mm] 23.23\nLT [mm] 4.93        LT [mm] 4.79';
    expect(numbersOf(await read(typed(letter)))).toBe('OD AL 23.29, LT 4.93');
  });

  it("is nobody's on a device's page whose own heading was cut off", async () => {
    const page = `${' '.repeat(70)}OS\nLS: Phakic   VS: Vitreous\nAL: 23.45 mm\nACD: 3.12 mm\nIOLMaster 700`;
    await expect(read(typed(page))).rejects.toThrow('which eye');
  });
});

describe('what people did to the page', () => {
  const marked = (...markups: NonNullable<Print['markups']>): Print => ({ ...typed(IOLMASTER_700), markups });

  it.each([
    ['a strike', { kind: 'struck', at: '23.45' }, 'struck', '(23.45)'],
    ['a strike through the label', { kind: 'struck', at: 'AL:' }, 'struck', '(23.45)'],
    ['a cover', { kind: 'covered', at: '23.45', text: '23.45', hidden: '24.22' }, 'replaced', '(23.45 24.22)'],
    ['a number written beside it', { kind: 'written', at: 'SD: 12', text: '23.10' }, 'replaced', '(23.45 23.1)'],
    [
      'a note with another number',
      { kind: 'note', at: 'Physician', text: 'AL of the right eye was 25.53 mm' },
      'replaced',
      '(23.45 25.53)',
    ],
    ['a note about it', { kind: 'note', at: 'Physician', text: 'OD: poor fixation for AL' }, 'noted', '23.45?'],
    ['a comment on it', { kind: 'note', at: '23.45', text: 'Really?' }, 'noted', '23.45?'],
    ['its being typed in', { kind: 'written', at: '23.45', text: '23.45' }, 'written', '23.45?'],
  ] as const)('%s puts that value alone in doubt', async (_name, markup, doubt, shown) => {
    const result = await read(marked(markup));
    expect(numbersOf(result)).toBe(IOLMASTER_700_NUMBERS.replace('23.45', shown));
    expect(doubtsOf(result, 'right_eye.AL')).toEqual([doubt]);
  });

  it('a note on nothing in particular asks for a look, and is not quoted', async () => {
    const result = await read(marked({ kind: 'note', at: 'Physician', text: 'Ring Ada Example' }));
    expect([numbersOf(result), warningsOf(result)]).toEqual([IOLMASTER_700_NUMBERS, ['NOTE_ON_PAGE']]);
    expect(JSON.stringify(result)).not.toContain('Ada');
  });

  it("a form's entry is a value like any other", async () => {
    expect((await read(marked({ kind: 'filled', at: '23.45', text: '23.45' }))).verification.status).toBe('verified');
  });

  it('a strike holds though another page repeats the value', async () => {
    const result = await read(typed(IOLMASTER_700), marked({ kind: 'struck', at: '23.45' }));
    expect(doubtsOf(result, 'right_eye.AL')).toEqual(['struck']);
  });

  it("a pen's stroke on a scan counts, and the number beside it is offered", async () => {
    const result = await read(scanned('OD\nAL 23.45 mm\n   23.10\nLT 4.51 mm', { penned: ['23.45'] }));
    expect(numbersOf(result)).toBe('OD AL (23.45 23.1), LT 4.51');
  });

  it('a struck heading leaves its values to no eye', async () => {
    const result = await read({ ...typed('OD\nAL 23.45 mm\nLT 4.51 mm'), markups: [{ kind: 'struck', at: 'OD' }] });
    expect([numbersOf(result), doubtsOf(result, 'right_eye.AL')]).toEqual([
      'OD AL (23.45), LT (4.51)',
      ['headingChanged'],
    ]);
  });

  it('a covered id is withheld, and what it hides stays hidden', async () => {
    const result = await read(marked({ kind: 'covered', at: '00471', text: '00471', hidden: '93002' }));
    expect([result.data.patient.id, doubtsOf(result, 'patient.id')]).toEqual([null, ['replaced']]);
    expect(JSON.stringify(result)).not.toContain('93002');
  });
});

describe('unread is not absent', () => {
  it.each([
    ['a blot beside its label', IOLMASTER_700.replace('23.45', '▇▇▇▇▇'), 'right_eye.AL', 'unread'],
    [
      'a blot, on a page with a constant of that name',
      IOLMASTER_700.replace('3.12', '▇▇▇▇').replaceAll('+5.393', ' 5.393'),
      'right_eye.ACD',
      'unread',
    ],
    ['a word in its place', IOLMASTER_700.replace('23.45 mm', 'Retake  '), 'right_eye.AL', 'unread'],
    [
      'single readings without a mean',
      'OD\nK1: 43.25\nK2: 44.10\n\nReadings     AL       CA\nSound speed in use    1532\n1            23.45    3.12\n2            23.47    3.11',
      'right_eye.AL',
      'unread',
    ],
    ['a blot in a table', TABLE.replace('3.20 mm', '▇▇▇▇ mm'), 'left_eye.ACD', 'unread'],
    ['a blot under a head', 'Eye   AL      ACD    LT\nOD    23.45   ▇▇▇▇   4.51', 'right_eye.ACD', 'unread'],
    [
      'a blot over label and value',
      'OD                OS\nAL 23.45 mm       AL 23.61 mm\nLT 4.51 mm        ▇▇▇▇▇▇▇▇▇▇',
      'left_eye.LT',
      'unread',
    ],
    [
      'a K under a label that we do not know',
      'OD\nAL 23.45 mm\nKa  43.25 D @ 95°\nKb  44.10 D @ 5°',
      'right_eye.K1_magnitude',
      'unread',
    ],
    [
      'a row that this device always prints',
      IOLMASTER_700.replace(/ {2}ACD: 3.12.*\n/, ''),
      'right_eye.ACD',
      'missing',
    ],
    ['an axis on a page that prints axes', 'OD\nK1 43.25 D @ 95°\nK2 44.10 D @ ▇▇', 'right_eye.K2_axis', 'missing'],
  ] as const)('%s', async (_name, text, path, doubt) => {
    const result = await read(scanned(text));
    expect([result.verification.fields[path]?.state, doubtsOf(result, path)]).toEqual(['unconfirmed', [doubt]]);
    expect(result.verification.warnings.find(({ code }) => code === 'VALUE_UNREAD')?.fields).toContain(path);
  });

  it.each([
    ['dashes', IOLMASTER_700],
    ['a blank', LENSTAR],
    ['a blank in a table', TABLE.replace('3.20 mm', '')],
    ['the words for it', TABLE.replace('3.20 mm', 'not measured')],
  ])('but %s say that it was not measured', async (_name, text) => {
    expect((await read(scanned(text))).verification.status).toBe('verified');
  });

  it('and another page may give it', async () => {
    const result = await read(scanned(IOLMASTER_700.replace('23.45', '▇▇▇▇▇')), scanned(IOLMASTER_700));
    expect([numbersOf(result), result.verification.status]).toEqual([IOLMASTER_700_NUMBERS, 'verified']);
  });
});

describe('a value that we worked out says so', () => {
  it.each([
    ['OD   n = 1.332\nR1 7.80 mm\nR2 7.65 mm', 'right_eye.K1_magnitude', 'derived_from_radius', []],
    ['OD\nR1 7.80 mm\nR2 7.65 mm', 'right_eye.K1_magnitude', 'derived_from_radius', ['indexAssumed']],
    ['OD\nCCT 540 µm\nAQD 2.61 mm', 'right_eye.ACD', 'derived_from_aqueous_depth', []],
    [
      'OD\nK1 43.25 D\nK2 44.10 D\nFlat axis 95°',
      'right_eye.K2_axis',
      'derived_from_other_axis',
      ['rightAngleAssumed'],
    ],
  ] as const)('%j', async (text, path, evidence, doubts) => {
    const result = await read(typed(text));
    expect([result.verification.fields[path]?.evidence?.[0], doubtsOf(result, path)]).toEqual([evidence, doubts]);
  });
});

it('returns posterior K that the page prints, though its device measures none', async () => {
  const result = await read(typed(`${LENSTAR}\n  PK1 -5.71 D @ 1°\n  PK2 -6.02 D @ 91°`));
  expect(result.data.biometer.device_name).toBe('LenstarLS900');
  expect(result.extra_data?.posterior_keratometry).toMatchObject({
    pk_device_name: 'Other',
    right_eye: { PK1_magnitude: 5.71 },
  });
});

describe("Gemini's agreement", () => {
  it.each([
    ['OD\nSegmented AL 23.45 mm\nLT 4.51 mm', 'AL', 23.45, 'strangeLabel'],
    ['OD\nAL (segmented) 23.45 mm\nLT 4.51 mm', 'AL', 23.45, 'strangeLabel'],
    ['PENTACAM\nOD\nACD: 2.85 mm\nLT 4.51 mm', 'ACD', 2.85, 'depthUndefined'],
    ['OD\nACD 2.85 mm\nLT 4.51 mm\nThe ACD is taken from the endothelium.', 'ACD', 2.85, 'depthFromEndothelium'],
  ] as const)('removes no doubt of meaning in %j', async (text, field, value, doubt) => {
    const answer = await read(typed(`OD\n${field} ${value} mm`));
    const result = await check(documentOf([typed(text)]), answer);
    expect(doubtsOf(result, `right_eye.${field}`)).toEqual([doubt]);
    expect(result.verification.fields[`right_eye.${field}`]?.evidence).toContain('gemini');
  });

  it('gives a number that we could not read, unconfirmed', async () => {
    const result = await check(
      documentOf([scanned(IOLMASTER_700.replace('23.45', '▇▇▇▇▇'))]),
      await read(typed(IOLMASTER_700)),
    );
    expect([result.data.right_eye.AL, doubtsOf(result, 'right_eye.AL')]).toEqual([23.45, ['onlyGemini']]);
  });
});
