import { describe, expect, it } from 'vitest';
import { readReport, type Plugin } from '#readers';
import example from '../../../examples/reader-plugin/index.js';
import type { PrintedValue } from '../src/plugin.js';
import { check, documentOf, numbersOf, scanned, typed, warningsOf } from './pages.js';
import { IOLMASTER_700, IOLMASTER_700_NUMBERS } from './reports.js';

const OCUMETER = 'ACME OCUMETER\nName: Ada Example    DOB: S25.3.14\n1/LEN=23.45  1/DEP=3.12\n2/LEN=23.61';

describe('the example plug-in', () => {
  it('reads a device and a calendar that nothing built in knows', async () => {
    const document = documentOf([typed(OCUMETER)]);
    expect((await readReport(document)).reader).toBeNull();
    expect(await readReport(document, [example])).toMatchObject({ reader: 'acme-ocumeter', byDeviceReader: true });
    const result = await check(document, null, [example]);
    expect(numbersOf(result)).toBe('OD AL 23.45, ACD 3.12; OS AL 23.61');
    expect(result.data.patient).toMatchObject({ name: 'AE', date_of_birth: '1950-03-14' });
  });

  it('has its values checked like any other', async () => {
    const document = documentOf([scanned(OCUMETER, { second: OCUMETER.replace('3.12', '3.72') })]);
    expect(numbersOf(await check(document, null, [example]))).toBe('OD AL 23.45, ACD (3.12 3.72); OS AL 23.61');
  });
});

it.each([
  [5, 'iolmaster-700'],
  [51, 'own'],
  [null, 'iolmaster-700'],
])('a reader of weight %s leaves an IOLMaster page to %s', async (weight, winner) => {
  const plugin: Plugin = { readers: [{ name: 'own', weigh: () => weight, read: (_page, general) => general() }] };
  expect((await readReport(documentOf([typed(IOLMASTER_700)]), [plugin])).reader).toBe(winner);
});

describe('a plug-in that builds on the general reader', () => {
  const changing = (change: (value: PrintedValue) => PrintedValue): Plugin => ({
    readers: [
      {
        name: 'own',
        weigh: () => 99,
        read: (_page, general) => ({ ...general(), values: general().values.map(change) }),
      },
    ],
  });
  const PAGE = typed('Name: Ada Example   ID: 00471\nOD   Phakic\nSegmented AL 23.45 mm\nLT 4.51 mm');

  it.each([
    ['keeps its doubts', (value: PrintedValue) => value, 'OD AL 23.45?, LT 4.51'],
    ['may clear them', (value: PrintedValue) => ({ ...value, doubtful: false }), 'OD AL 23.45, LT 4.51'],
    ['may add its own', (value: PrintedValue) => ({ ...value, doubtful: true }), 'OD AL 23.45?, LT 4.51?'],
  ])('%s', async (_name, change, expected) => {
    const result = await check(documentOf([PAGE]), null, [changing(change)]);
    expect(numbersOf(result)).toBe(expected);
    expect(result.data).toMatchObject({ patient: { name: 'AE', id: '00471' }, right_eye: { lens_status: 'Phakic' } });
  });

  it('cannot turn off what a person did to the page, or the check for two patients', async () => {
    const plugins = [changing((value) => ({ ...value, doubtful: false }))];
    const struck = await check(documentOf([{ ...PAGE, markups: [{ kind: 'struck', at: '4.51' }] }]), null, plugins);
    expect(numbersOf(struck)).toBe('OD AL 23.45, LT (4.51)');
    const two = typed(`${PAGE.text}\n\nName: Ben Sample   ID: 93002\nOS\nAL 23.61 mm`);
    await expect(check(documentOf([two]), null, plugins)).rejects.toMatchObject({ code: 'MULTIPLE_PATIENTS' });
  });
});

const fail = (): never => {
  throw new Error('Example, Ada');
};

it.each<[string, Plugin]>([
  ['throws while weighing', { readers: [{ name: 'own', weigh: fail, read: fail }] }],
  ['throws while reading', { readers: [{ name: 'own', weigh: () => 99, read: fail }] }],
  [
    'returns nonsense',
    { readers: [{ name: 'own', weigh: () => 99, read: () => ({ values: [{ value: NaN }] }) as never }] },
  ],
  ['throws on a date', { dateParsers: [{ name: 'own', weigh: () => 99, parse: fail }] }],
])('a plug-in that %s is passed over with a warning', async (_name, plugin) => {
  const result = await check(documentOf([typed(IOLMASTER_700)]), null, [plugin]);
  expect([numbersOf(result), result.data.exam_date, warningsOf(result)]).toEqual([
    IOLMASTER_700_NUMBERS,
    '2026-01-20',
    ['PLUGIN_FAILED'],
  ]);
  expect(JSON.stringify(result)).not.toContain('Ada');
});
