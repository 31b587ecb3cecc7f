import { describe, expect, it } from 'vitest';
import { readReport } from '#readers';
import { documentOf, doubtsOf, numbersOf, read, scanned, typed, warningsOf } from './pages.js';
import { HEADER, IOLMASTER_700, IOLMASTER_700_NUMBERS, LENSTAR } from './reports.js';

describe('IOLMaster 700', () => {
  it('reads a calculation page from its text layer alone', async () => {
    const result = await read({ ...typed(IOLMASTER_700), second: null });
    expect(numbersOf(result)).toBe(IOLMASTER_700_NUMBERS);
    expect(result.data).toMatchObject({
      biometer: { device_name: 'IOLMaster700', manufacturer: 'Zeiss' },
      patient: { name: 'AME', id: '00471', date_of_birth: '1950-03-04', gender: 'Female' },
      exam_date: '2026-01-20',
      right_eye: { lens_status: 'Phakic', post_refractive: 'Myopic LVC' },
      left_eye: { lens_status: 'Pseudophakic', post_refractive: 'None' },
    });
    expect(result.verification.status).toBe('verified');
  });

  it('gives a one-eye page to its heading, not to the eye in its warning', async () => {
    const page = `${HEADER}
  OD: Cylinder: -0.85 D.
  OD:    Check the fixation.
                        Analyze                        OS
   LS: Phakic       VS: Vitreous body      LVC: Untreated
   AL: 23.61 mm (!)   SD: 9 µm             WTW: 11.9 mm (*)
  PK1: -5.66 D  @ 2°
  PK2: -6.14 D  @ 92°
  IOLMaster 700`;
    const result = await read(typed(page));
    expect(numbersOf(result)).toBe('OS AL 23.61, ACD ?, WTW 11.9, LT ?, PK1 5.66, PK1@ 2, PK2 6.14, PK2@ 92');
    expect(result.extra_data?.posterior_keratometry?.pk_device_name).toBe('IOLMaster700');
    expect(result.verification.warnings.map(({ message }) => message)).toEqual([
      'OS: Axial length is marked by the device as borderline.',
      'OS: White-to-white is marked by the device as edited by hand.',
      'These values could not be read. Read them off the report.',
    ]);
  });

  it('knows a crop by its labels', async () => {
    const result = await read(scanned(IOLMASTER_700.replace('IOLMaster 700', '')));
    expect(result.data.biometer.device_name).toBe('IOLMaster700');
  });

  it('tells the eyes of a crop without headings by their columns, but only offers the values', async () => {
    const result = await read(typed(IOLMASTER_700.replace(/ {6}OD .*\n.*left\n/, '')));
    expect(numbersOf(result)).toBe(IOLMASTER_700_NUMBERS.replace(/(?<!n) ([\d.]+)(?=[,;])/g, ' ($1)'));
    expect(doubtsOf(result, 'left_eye.AL')).toEqual(['eyeByPosition']);
    expect(result.data.left_eye.lens_status).toBeNull();
    expect(warningsOf(result)).toContain('EYES_BY_POSITION');
  });

  it('is not the reader of a page that only names it', async () => {
    const reading = await readReport(documentOf([typed('Device: IOLMaster 700\nOD\nAL 23.45 mm')]));
    expect(reading).toMatchObject({ reader: 'general', byDeviceReader: false });
  });
});

describe('IOLMaster 500', () => {
  const FOOTER = '\n  Carl Zeiss IOLMaster® Advanced Technology V. 7.7';
  const READINGS = `
     OD                                                    OS
  Comp. AL: 23.45 mm   (SNR = 120.5)     Evaluation!
  AL          SNR                        AL          SNR
  33.10 mm!   1.7                        23.60 mm    2.1
  MV: 43.25/44.10 D    SD: 0.01 mm
  K1: 43.21 D x 179°   7.81 mm
  K2: 44.06 D x  89°   7.66 mm
  K1: 43.27 D x   2°   7.80 mm
  K2: 44.12 D x  92°   7.65 mm
  K1: 43.27 D x   1°   7.80 mm
  K2: 44.12 D x  91°   7.65 mm
  WTW : 11.7 mm        Pup: 4.5 mm
  WTW : 11.6 mm        Pup: 4.6 mm${FOOTER}`;
  const calculation = (keratometry: string): string => `
     OD      AL: 23.45 mm (SNR = 120.5)                                    OS
${keratometry}
         Status: Phakic                          Status: Phakic
  Toric LT3      pACD const: 5.20${FOOTER}`;
  const TWO_MERIDIANS = '             K1: 43.25 D / 7.80 mm @ 180°\n             K2: 44.10 D / 7.65 mm @ 90°';

  it('takes the means of a readings page, with the median axes unconfirmed', async () => {
    const result = await read(typed(READINGS));
    expect(numbersOf(result)).toBe('OD AL 23.45, K1 43.25, K1@ 1?, K2 44.1, K2@ 91?, WTW 11.6');
    expect(result.data.biometer).toEqual({ device_name: 'Other', manufacturer: 'Zeiss' });
  });

  it("prefers the calculation page's axes", async () => {
    const result = await read(typed(READINGS), typed(calculation(TWO_MERIDIANS)));
    expect(numbersOf(result)).toBe('OD AL 23.45, K1 43.25, K1@ 180, K2 44.1, K2@ 90, WTW 11.6');
  });

  it('reads the one K of a cornea without cylinder', async () => {
    const result = await read(typed(calculation('              K: 43.25 D / 7.80 mm')));
    expect(numbersOf(result)).toBe('OD AL 23.45, K1 43.25, K2 43.25');
  });
});

describe('EyeSuite', () => {
  it('reads a Lenstar, with its unlabelled first line', async () => {
    const result = await read(typed(LENSTAR));
    expect(numbersOf(result)).toBe(
      'OD AL 23.45, ACD 3.12, K1 43.25, K1@ 95, K2 44.1, K2@ 5, CCT 541, n 1.3375; ' +
        'OS AL 23.61, ACD 3.2, K1 43.5, K1@ 80, K2 44.35, K2@ 170, LT 4.44, CCT 552, n 1.3375',
    );
    expect(result.data).toMatchObject({
      biometer: { device_name: 'LenstarLS900' },
      patient: { name: 'AE', id: '00471', date_of_birth: '1950-03-14' },
      exam_date: '2026-01-20',
    });
  });

  it("leaves the software's measurement table to the general reader", async () => {
    const page = `
  example, ada, 14.03.1950
  LS900                                  OD                       OS
  Measuring mode                  Mode   Phakic                   Pseudophakic
  Axial length                    AL     23.45 mm  ±0.012 mm      23.61 mm  ±0.020 mm
  Aqueous depth                   AD     2.58 mm                  4.05 mm
  Anterior chamber depth incl. CCT ACD   3.12 mm                  4.60 mm
  Retina thickness                RT     200** µm                 200** µm
  Flat meridian                   K1     43.25 D @ 95°            43.50 D @ 80°
  EyeSuite™ Biometry     SID: 9041`;
    const result = await read(typed(page));
    expect(numbersOf(result)).toBe(
      'OD AL 23.45, ACD 3.12, K1 43.25, K1@ 95, K2 ?; OS AL 23.61, ACD 4.6, K1 43.5, K1@ 80, K2 ?',
    );
    expect([result.data.biometer.device_name, result.data.patient.name]).toEqual(['LenstarLS900', 'AE']);
    expect((await readReport(documentOf([typed(page)]))).byDeviceReader).toBe(false);
  });

  it("takes an Eyestar's posterior power and not its radius, even without the minus sign", async () => {
    const page = `${LENSTAR.replaceAll('LS900', '     ')}\n  SimPK1 [D/mm/°] 5.78/6.92@ 13\n OSimPK2 [D/mm/°] -6.02/6.64@ 103`;
    expect((await read(scanned(page))).extra_data?.posterior_keratometry).toMatchObject({
      pk_device_name: 'EyestarES900',
      right_eye: { PK1_magnitude: 5.78, PK1_axis: 13, PK2_magnitude: 6.02, PK2_axis: 103 },
    });
  });
});

describe('tomographers', () => {
  it('reads a Pentacam, whose front and back share their labels', async () => {
    const page = `
  OCULUS - PENTACAM        Eye: Left
           Cornea Front
  Rf: 7.80 mm      K1: 43.3 D                46.0
  Rs: 7.65 mm      K2: 44.1 D                44.5
  Axis: (flat.) 95.2°    Astig: 0.8 D
           Cornea Back
  Rf: 6.42 mm      K1: -6.2 D                43.0
  Rs: 6.16 mm      K2: -6.5 D
  Axis: (flat.) 176.0°   Astig: 0.3 D
           True Net Power
  K1: 42.0 D       K2: 42.9 D
  Pupil Center: 557 µm
  Pachy Apex:   553 µm
  A. C. Depth (Int.):  2.85 mm`;
    const result = await read(typed(page));
    expect(numbersOf(result)).toBe(
      'OS ACD 3.4, K1 43.3, K1@ 95, K2 44.1, K2@ 5, CCT 553, PK1 6.2, PK1@ 176, PK2 6.5, PK2@ 86',
    );
    expect(result.extra_data?.posterior_keratometry?.pk_device_name).toBe('Pentacam');
  });

  it('does not confirm a Pentacam depth that says neither internal nor external', async () => {
    expect(numbersOf(await read(typed('PENTACAM\nOD\nACD: 2.85 mm')))).toBe('OD ACD 2.85?');
  });

  it("reads an Anterion by its maker's name, steep K first", async () => {
    const page = `
  HEIDELBERG ENGINEERING
  OD
  Anterior axial curvature
  SimK mean       43.67 D
  SimK (steep)    44.10 D @ 5°
  SimK (flat)     43.25 D @ 95°
  Total corneal power
  TCP (steep)     43.90 D @ 7°
  CCT + AQD       3.12 mm`;
    const result = await read(typed(page));
    expect(numbersOf(result)).toBe('OD ACD 3.12, K1 43.25, K1@ 95, K2 44.1, K2@ 5');
    expect(result.data.biometer.device_name).toBe('Anterion');
  });

  it("reads an MS-39's sum, with the cornea in millimetres", async () => {
    const result = await read(typed('OD\nW-W* = 12.19 mm\nCCT + AqD = 0.547 + 2.67 = 3.22 mm'));
    expect(numbersOf(result)).toBe('OD ACD 3.22, WTW 12.19, CCT 547');
    expect(result.data.biometer.device_name).toBe('MS39');
  });
});
