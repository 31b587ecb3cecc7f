import type { TestFile } from './samples.js';

// Invented patients and values, in the forms that the devices write.

export const PASSWORD = 'hunter-of-quinces';
const linesOf = (...lines: string[]): string => lines.map((line) => `${line}\r\n`).join('');

export const LENSTAR_OD =
  '<Exam Eye="OD" Time="2026/01/20 09:15" MeasurementMode="Phakic" R1="7.80" R2="7.65" R1Axis="95" FlatK1="43.27" ' +
  'SteepK1="44.12" Astigmatism="0.85 " AxisAstig="5" n="1.3375" CCT="541" AD="2.58" ACD="3.12" LT="4.51" AL="23.45" ' +
  'WTW="11.92" Pupil="3.40" />';
export const LENSTAR_OS =
  '<Exam Eye="OS" Time="2026/01/20 09:17" MeasurementMode="Pseudophakic silicone" R1="7.76" R2="7.61" R1Axis="80" ' +
  'FlatK1="43.49" SteepK1="44.35" Astigmatism="0.86 " AxisAstig="170" n="1.3375" CCT="552" AD="-----" ACD="-----" ' +
  'LT="-----" AL="23.61" WTW="-----" Pupil="3.52" />';

export const lenstarXml = (...exams: string[]): string =>
  linesOf(
    '<?xml version="1.0" encoding="utf-8"?>',
    '<Haag-Streit Target="Clinic" Source="Lenstar">',
    `<Login User="frontdesk" Pwd="${PASSWORD}" Office="1"></Login>`,
    '<Patient ID="00471" LastName="Öxample" FirstName="Ada Marie" Birthday="1950/03/04" Sex="female">',
    ...exams,
    '</Patient>',
    '</Haag-Streit>',
  );
export const LENSTAR_XML = lenstarXml(LENSTAR_OD, LENSTAR_OS);
export const LENSTAR_FILE: TestFile = { name: 'lenstar.xml', bytes: Buffer.from(LENSTAR_XML) };

export const pentacamScan = (eye: string, number: number): string =>
  linesOf(
    ...[`[Test Data ${eye} ${number}]`, `Eye=${eye}`, 'Test Date=2026-01-20', 'Test time=09:15:00'],
    ...['Central Corneal Thickness=541', 'Posterior Rm=6.41', 'SimK flat mm=7.80', 'SimK flat ax=94.6'],
    ...['SimK flat D=43.3', 'SimK steep mm=7.65', 'SimK steep ax=4.6', 'SimK steep D=44.1', 'ACD external=3.12'],
    ...['Cornea Dia Horizontal=', `[Examination Data ${number}]`, `Eye=${eye}`, 'TCRP K1 3.0mm, (D), Apex, Zone=42.50'],
    ...['Axial Length (AXL)=23.452', 'ACD external=3.12', 'ACD (Int.) [mm]=2.58', 'Eye Status=', 'Status=OK'],
  );
export const PENTACAM_INI =
  linesOf(
    ...['[General Information]', 'Pentacam SW Version=1.30r04', '[Patient Data]', 'Surname=Öxample'],
    ...['Name=Ada Marie', 'DOB=1950-03-04', 'ID Number=00471      '],
  ) + pentacamScan('OD', 0);

const K_COLUMNS = (eye: string): string => `KER_1 (${eye}) K1; K2; Ax; KER_2 K1; K2; Ax; KER_3 K1; K2; Ax`;
export const IOLMASTER_500_ROW =
  'Öxample;Ada Marie;04/03/1950;20/01/2026;00471;23.45;23.61;43.21;44.06;179;43.27;44.12;3;43.33;44.18;1;' +
  '43.49;44.35;80;;;;0.00;0.00;0;3.12;;11.8;11.9;12.0;12.1;;;';
export const iolMaster500Text = (...rows: string[]): string =>
  linesOf(
    `Last Name; First Name; Date Of Birth; Exam. Date; ID Number; AL (OD); AL (OS); ${K_COLUMNS('OD')}; ${K_COLUMNS('OS')}; ` +
      'ACD (OD); ACD (OS); WTW_1 (OD); WTW_2; WTW_3; WTW_1 (OS); WTW_2; WTW_3;',
    ...rows,
  );
export const IOLMASTER_500_TEXT = iolMaster500Text(IOLMASTER_500_ROW);

export const IOLMASTER_700_XML = linesOf(
  '<?xml version="1.0"?>',
  '<Export xmlns:m="urn:example">',
  '<Physician><LastName>Else</LastName><Id>9</Id></Physician>',
  '<Patient><Id>00471</Id><LastName>Öxample</LastName><FirstName>Ada Marie</FirstName><BirthDate>19500304</BirthDate></Patient>',
  '<Measurement Date="2026-01-20T09:15:00"><m:Os>',
  '<AxialData><Al><Value>23.6124</Value><Sd>0.01</Sd></Al><Acd><Value>3.2</Value></Acd></AxialData>',
  '<Keratometry><MaximalRadius>7.76</MaximalRadius><MaximalAxis>80.2</MaximalAxis>',
  '<MinimalRadius>7.61</MinimalRadius><MinimalAxis>170.2</MinimalAxis></Keratometry>',
  '</m:Os><m:Od/></Measurement>',
  '</Export>',
);
