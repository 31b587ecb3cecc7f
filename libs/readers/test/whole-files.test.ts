import { describe, expect, it } from 'vitest';
import { check, documentOf, numbersOf, read, scanned, typed, warningsOf } from './pages.js';

const ADA = { name: 'Example, Ada', id: '00471', born: '14/03/1950', date: '20/01/2026' };

function page(eye: string, length: string, depth: string, changes: Partial<typeof ADA> = {}): string {
  const { name, id, born, date } = { ...ADA, ...changes };
  return `Name: ${name}    ID: ${id}\nDate of birth: ${born}    Exam date: ${date}\n${eye}\nAL ${length} mm\nACD ${depth} mm`;
}

describe('pages of one examination', () => {
  it('are joined, one eye a page, behind a cover sheet', async () => {
    const cover = typed('FAX\nName: Reception Desk\nDate: 01/22/2026');
    const result = await read(cover, typed(page('OS', '23.61', '3.20')), typed(page('OD', '23.45', '3.12')));
    expect(numbersOf(result)).toBe('OD AL 23.45, ACD 3.12; OS AL 23.61, ACD 3.2');
    expect([result.data.patient.name, result.data.exam_date, result.verification.status]).toEqual([
      'AE',
      '2026-01-20',
      'verified',
    ]);
  });

  it('stay one patient when OCR misreads a character of the name and the id', async () => {
    const clean = page('OS', '23.61', '3.20');
    const misread = scanned(page('OS', '23.61', '3.20', { name: 'Exarnple, Ada', id: '00477' }), { second: clean });
    expect(numbersOf(await read(scanned(page('OD', '23.45', '3.12')), misread))).toContain('OS AL 23.61');
  });
});

describe.each([typed, scanned])('two patients', (print) => {
  it.each([
    ['everything', { name: 'Sample, Ben', id: '93002', born: '25/11/1961' }],
    ['name and a consecutive id, as twins have', { name: 'Example, Eve', id: '00472' }],
    ['birth date and id', { id: '00472', born: '15/03/1950' }],
  ])('who differ in %s are refused', async (_name, other) => {
    await expect(
      read(print(page('OD', '23.45', '3.12')), print(page('OS', '23.61', '3.20', other))),
    ).rejects.toMatchObject({
      code: 'MULTIPLE_PATIENTS',
      message: expect.stringContaining('page 1 and page 2'),
    });
  });

  it('on one page are refused', async () => {
    const both = `${page('OD', '23.45', '3.12')}\n${page('OS', '23.61', '3.20', { name: 'Sample, Ben', id: '93002', born: '25/11/1961' })}`;
    await expect(read(print(both))).rejects.toMatchObject({ code: 'MULTIPLE_PATIENTS' });
  });
});

describe('two examinations', () => {
  it('give the later one alone, even where the earlier has the other eye', async () => {
    const result = await read(
      typed(page('OD', '23.45', '3.12')),
      typed(page('OS', '23.61', '3.20', { date: '15/06/2024' })),
    );
    expect([numbersOf(result), warningsOf(result)]).toEqual(['OD AL 23.45, ACD 3.12', ['MULTIPLE_EXAMS']]);
  });

  it('are told apart by their values when they are of one day', async () => {
    const result = await read(typed(page('OD', '23.45', '3.12')), typed(page('OD', '23.47', '3.15')));
    expect([numbersOf(result), warningsOf(result)]).toEqual(['OD AL 23.45, ACD 3.12', ['MULTIPLE_EXAMS']]);
  });

  it('are told apart by their devices', async () => {
    const result = await read(typed('PENTACAM\nOD\nCCT 540 µm'), typed('ARGOS\nOD\nAL 23.45 mm'));
    expect([numbersOf(result), result.data.biometer.device_name]).toEqual(['OD AL 23.45', 'Argos']);
  });

  it('are not mixed by Gemini', async () => {
    const pages = [scanned(page('OD', '23.45', '3.12')), scanned(page('OS', '23.61', '3.20', { date: '15/06/2024' }))];
    const mixed = await read(typed(page('OD', '23.45', '3.12')), typed(page('OS', '23.61', '3.20')));
    expect(numbersOf(await check(documentOf(pages), mixed))).toBe('OD AL 23.45, ACD 3.12; OS AL (23.61), ACD (3.2)');
  });
});

describe('a birth date', () => {
  it.each([
    ['03/04/1950', '20/01/2026', '1950-04-03'],
    ['03/04/1950', '1/20/26', '1950-03-04'],
    ['03/04/1950', '05/06/2026', null],
    ['03/04/1950', '2026-01-20', null],
    ['(mm/dd/yyyy) 03/04/1950', '05/06/2026', '1950-03-04'],
    ['04/04/1950', '05/06/2026', '1950-04-04'],
    ['03.04.1950', '05.06.2026', '1950-04-03'],
    ['14/03/50', '20/01/26', '1950-03-14'],
    ['1950/4/3', '2026/1/2', '1950-04-03'],
    ['1950年4月3日', '2026年1月2日', '1950-04-03'],
    ['Apr 3, 1950', 'Jan 2, 2026', '1950-04-03'],
    ['03-APR-1950', '02-JAN-2026', '1950-04-03'],
    ['3 de março de 1950', '05/06/2026', '1950-03-03'],
    ['3. Mai 1950 (75 J.)', '05.06.2026', '1950-05-03'],
  ])('printed as %s, beside %s, is %s', async (born, date, expected) => {
    const result = await read(typed(page('OD', '23.45', '3.12', { born, date })));
    expect(result.data.patient.date_of_birth).toBe(expected);
    expect(warningsOf(result)).toEqual(expected ? [] : ['AMBIGUOUS_BIRTH_DATE']);
  });

  it('that does not exist is null', async () => {
    expect(
      (await read(typed(page('OD', '23.45', '3.12', { born: '31/02/1950' })))).data.patient.date_of_birth,
    ).toBeNull();
  });
});

it.each([
  ['Last name: Example    First name: Ada\nID: 00471    Sex: F', 'AE', '00471', 'Female'],
  ['Surgeon name: Some One\nPatient: Mrs Ada Page ID: MR-471 Gender: Female', 'AP', 'MR-471', 'Female'],
  ['Patient           Patient ID     Sex\nBorn, Ada Le      00471          Male', 'ALB', '00471', 'Male'],
  ['Nom : Exemple    Prénom : Éloïse\nN° patient : 00471', 'ÉE', '00471', null],
  ['姓名：张三    性别：男    编号：00471', '张', '00471', 'Male'],
  ['Name:             ID:\nDevice ID: 88', null, null, null],
])('reads the header %j', async (header, name, id, gender) => {
  expect((await read(typed(`${header}\n\n\nOD\nAL 23.45 mm`))).data.patient).toMatchObject({ name, id, gender });
});
