import { describe, expect, it } from 'vitest';
import { EVIDENCE_NAMES, type DoubtKind, type EvidenceName } from '#biometry';
import { decide, dossierOf, hasSureDigits, type Dossier } from '../src/verdict/decide.js';
import { DOUBTS, type DoubtName } from '../src/verdict/doubts.js';

const TWICE: Partial<Dossier> = { evidence: ['second_recogniser'] };
const EXACT: Partial<Dossier> = { evidence: ['text_layer'], exact: true };

type Row = [
  name: string,
  dossier: Partial<Dossier>,
  state: string,
  value: number | null,
  doubts: DoubtName[],
  candidates?: number[],
];

it.each<Row>([
  ['with nothing for it', {}, 'unconfirmed', 23.45, ['readOnce']],
  ['read twice', TWICE, 'confirmed', 23.45, []],
  ['from an exact source', EXACT, 'confirmed', 23.45, []],
  ['only worked out', { evidence: ['derived_from_radius'] }, 'unconfirmed', 23.45, ['readOnce']],
  [
    'with a doubt that its evidence answers',
    { doubts: ['unclearPrint'], evidence: ['arithmetic'] },
    'confirmed',
    23.45,
    [],
  ],
  [
    'with a doubt that other evidence would',
    { ...TWICE, doubts: ['unclearPrint'] },
    'unconfirmed',
    23.45,
    ['unclearPrint'],
  ],
  [
    'with a better reason than being read once',
    { doubts: ['unclearPrint', 'unclearPrint'] },
    'unconfirmed',
    23.45,
    ['unclearPrint'],
  ],
  ['of doubtful meaning', { ...EXACT, doubts: ['strangeLabel'] }, 'unconfirmed', 23.45, ['strangeLabel']],
  ['of doubtful meaning, read once', { doubts: ['strangeLabel'] }, 'unconfirmed', 23.45, ['strangeLabel', 'readOnce']],
  ['of a doubtful field', { ...EXACT, doubts: ['mayBeRadius'] }, 'conflict', null, ['mayBeRadius'], [23.45]],
  ['of a doubtful eye', { ...EXACT, doubts: ['eyeByPosition'] }, 'conflict', null, ['eyeByPosition'], [23.45]],
  ['of a doubtful patient', { ...EXACT, doubts: ['unnamedPage'] }, 'conflict', null, ['unnamedPage'], [23.45]],
  ['struck out', { ...EXACT, doubts: ['struck'], rivals: [23.1] }, 'conflict', null, ['struck'], [23.45, 23.1]],
  ['with a rival', { ...TWICE, rivals: [28.45, 28.45] }, 'conflict', null, ['disputed'], [23.45, 28.45]],
  [
    'with a rival and a reason',
    { rivals: [28.45], doubts: ['recognisersDiffer'] },
    'conflict',
    null,
    ['recognisersDiffer'],
    [23.45, 28.45],
  ],
  [
    'from an exact source, with a rival',
    { ...EXACT, rivals: [28.45] },
    'conflict',
    23.45,
    ['disputed'],
    [23.45, 28.45],
  ],
  ['out of range', { ...EXACT, value: 53.45 }, 'conflict', null, ['outOfRange'], [53.45]],
  ['that was not read', { ...TWICE, value: null }, 'unconfirmed', null, ['unread']],
  [
    'that was not read, in a block of a doubtful eye',
    { ...TWICE, value: null, doubts: ['secondBlock'] },
    'conflict',
    null,
    ['secondBlock'],
    [],
  ],
])('a number %s', (_name, known, state, value, doubts, candidates) => {
  const decision = decide(dossierOf(23.45, known), (length) => length < 40);
  expect(decision.value).toBe(value);
  expect(decision.check).toStrictEqual({
    ...{ state, page: null, box: null, evidence: known.evidence ?? [] },
    ...(candidates && { candidates }),
    doubts: doubts.map((name) => ({ kind: DOUBTS[name].kind, reason: DOUBTS[name].reason })),
  });
});

it('names each piece of evidence once', () => {
  expect(decide(dossierOf(1, { evidence: ['repeat', 'repeat'] })).check.evidence).toEqual(['repeat']);
});

describe('only evidence of its own kind removes a doubt', () => {
  const COMPETENT: Record<DoubtKind, EvidenceName[]> = {
    digits: [
      'text_layer',
      'dicom_tag',
      'device_export',
      'second_recogniser',
      'repeat',
      'arithmetic',
      'lens_table',
      'gemini',
    ],
    field: ['arithmetic', 'lens_table', 'gemini'],
    eye: [],
    meaning: [],
    patient: [],
  };

  it.each(Object.keys(DOUBTS) as DoubtName[])('%s', (name) => {
    const evidence = EVIDENCE_NAMES.filter((witness) => !COMPETENT[DOUBTS[name].kind].includes(witness));
    const { check } = decide(dossierOf(23.45, { doubts: [name], evidence, exact: true }));
    expect(check.doubts).toContainEqual({ kind: DOUBTS[name].kind, reason: DOUBTS[name].reason });
    expect(check.state).not.toBe('confirmed');
  });
});

it('digits that have a rival are not sure, whatever else withholds them', () => {
  const struck = dossierOf(23.45, { ...EXACT, doubts: ['struck'] });
  expect([hasSureDigits(struck), hasSureDigits({ ...struck, rivals: [23.54] })]).toEqual([true, false]);
});
