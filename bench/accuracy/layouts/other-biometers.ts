import type { PrintedEye } from '../content/printed-eye.js';
import { lensTables } from './lens-tables.js';
import { BOLD, CENTRED, FAINT, footer, header, table, TITLE, type Layout } from './parts.js';

// No printout of these devices was at hand. They lend their names to arrangements that biometers commonly use.

/** Tiles, each with its label above its value. */
export const argos: Layout = (report, printer) => {
  const { locale, random } = report;
  report.madeBy('Argos');
  const sheet = printer.newSheet('landscape');
  header(report, sheet, `ARGOS®  ${locale.word('calculation')}`);
  const unitInLabel = random.chance(0.5);
  report.eyes.forEach((eye, half) => {
    const x = half * 372;
    sheet.row(x, 110, [
      [`${eye.latin} (${locale.word(eye.side)})`, 220, TITLE],
      [eye.status(), 130],
    ]);
    const tile = (field: 'AL' | 'ACD' | 'LT' | 'CCT' | 'WTW'): string[] =>
      unitInLabel ? [`${field} (${eye.unitOf(field)})`, eye.bare(field)] : [field, eye.amount(field)];
    const tiles = [
      ...(['AL', 'ACD', 'LT', 'CCT', 'WTW'] as const).map(tile),
      ['PS', locale.amount(eye.pupil(), 2, 'mm')],
      ['K1', eye.meridian('K1')],
      ['K2', eye.meridian('K2')],
      ['Ast.', eye.cylinder(1)],
    ];
    tiles.forEach(([label = '', value = ''], index) => {
      const [left, top] = [x + (index % 3) * 118, 122 + Math.floor(index / 3) * 46];
      sheet.fill(left, top, 113, 41, 0.93);
      sheet.rows(left + 2, top + 14, 18, [[[label, 113, FAINT]], [[value, 113, { size: 11, bold: true }]]], CENTRED);
    });
    lensTables(report, sheet, eye, x, 290);
  });
  sheet.text(0, 440, [`${locale.label('index')} ${report.index()}`, 300]);
  footer(sheet, 'Alcon        ARGOS® Biometer 1.6');
};

/** The labels run down the middle, with an eye on either side. */
export const aladdin: Layout = (report, printer) => {
  const { locale, random } = report;
  report.madeBy('Aladdin');
  const sheet = printer.newSheet();
  header(report, sheet, 'TOPCON  ALADDIN');
  const [right, left] = report.eyes;
  const isSpeltOut = random.chance(0.4);
  const both = (label: string, text: (eye: PrintedEye) => string): string[] => [text(right), label, text(left)];
  const length = (field: 'AL' | 'ACD' | 'LT' | 'CCT' | 'WTW'): string[] =>
    both(isSpeltOut ? locale.word(field) : field, (eye) => eye.amount(field));
  const rows = [
    both(locale.word('status'), (eye) => eye.status()),
    ...(['AL', 'ACD', 'LT', 'CCT'] as const).map(length),
    both('K1', (eye) => eye.meridian('K1')),
    both('K2', (eye) => eye.meridian('K2')),
    both('CYL', (eye) => eye.cylinder(-1, 'ax')),
    both(locale.word('meanK'), (eye) => locale.amount(eye.meanPower(), 2, locale.dioptre)),
    length('WTW'),
    both(locale.word('pupil'), (eye) => locale.amount(eye.pupil(), 2, 'mm')),
  ];
  sheet.fill(180, 126, 166, rows.length * 19, 0.9);
  sheet.rows(0, 116, 0, table([180, 170, 180], [both('', (eye) => eye.latin)]), { ...TITLE, ...CENTRED });
  const y = sheet.rows(0, 139, 19, table([180, [170, BOLD], 180], rows), CENTRED);
  if (random.chance(0.6)) sheet.text(0, y + 8, [`n = ${report.index()}`, 200, FAINT]);
  report.eyes.forEach((eye, half) => lensTables(report, sheet, eye, half * 275, y + 24, 4));
};

/** Single readings above their average, the eyes as R and L, and K often only as radii. */
export const oa2000: Layout = (report, printer) => {
  const { locale, random } = report;
  report.madeBy('OA-2000');
  const sheet = printer.newSheet();
  header(report, sheet, 'TOMEY  OA-2000');
  const inRadii = random.chance(0.6);
  report.eyes.forEach((eye, half) => {
    const x = half * 270;
    sheet.frame(x, 96, 258, 280);
    sheet.row(x + 8, 118, [
      [eye.letter, 40, { bold: true, size: 18 }],
      [eye.status(), 150],
    ]);
    const fields = ['AL', 'ACD', 'LT', 'CCT'] as const;
    const reading = (field: (typeof fields)[number]): string =>
      field === 'CCT' ? locale.number(eye.near(field, 4), 0) : locale.number(eye.near(field, 0.03));
    const readings = [
      ['', ...fields],
      ['', ...fields.map((field) => `[${eye.unitOf(field)}]`)],
      ...['1', '2', '3', '4', '5'].map((number) => [number, ...fields.map(reading)]),
    ];
    const columns = [46, 50, 50, 50, 50];
    const y = sheet.rows(x + 4, 140, 13, table(columns, readings), { align: 'right' });
    sheet.line(x + 6, y - 8, x + 250, y - 8);
    const average = [locale.word('average'), ...fields.map((field) => eye.bare(field))];
    sheet.rows(x + 4, y + 4, 0, table(columns, [average]), { align: 'right', bold: true });
    const meridian = (name: 'K1' | 'K2'): string[] => [
      name,
      inRadii ? eye.radiusAlone(name) : eye.bare(`${name}_magnitude`),
      eye.bare(`${name}_axis`),
    ];
    const cornea = [
      ['', inRadii ? '[mm]' : `[${locale.dioptre}]`, locale.word('axis')],
      meridian('K1'),
      meridian('K2'),
      [locale.word('average'), locale.number(inRadii ? eye.meanRadius() : eye.meanPower())],
    ];
    sheet.rows(x + 4, 266, 13, table(columns, cornea), { align: 'right' });
    const others = [
      ['WTW', eye.amount('WTW')],
      [locale.word('pupil'), locale.amount(eye.pupil(), 2, 'mm')],
    ];
    sheet.rows(x + 14, 336, 14, table([56, 90], others));
    lensTables(report, sheet, eye, x, 410);
  });
  sheet.text(0, 394, [`${locale.label('index')} ${report.index()}`, 300]);
};

/** A till-roll slip with one eye under the other. K is given for two rings, and the first, 2.4 mm, is the usual one. */
export const alScan: Layout = (report, printer) => {
  const { locale, random } = report;
  report.madeBy('Other');
  const sheet = printer.newSheet('slip');
  const hasTwoRings = random.chance(0.5);
  const rows = [
    ['ID:', report.id()],
    [locale.label('name'), report.name()],
    [locale.label('examined'), report.examined()],
    ['n:', report.index()],
  ];
  for (const eye of report.measuredEyes) {
    const [flat, steep] = eye.lookalikes();
    rows.push(
      [],
      [`<${eye.letter}>`, eye.status()],
      ...(['AL', 'ACD', 'CCT'] as const).map((field) => [field, eye.amount(field)]),
      ['KM', `Ø ${locale.number(2.4, 1)} mm`],
      ['K1', eye.meridian('K1')],
      ['K2', eye.meridian('K2')],
      ['CYL', eye.cylinder(-1)],
      ...(hasTwoRings
        ? [
            ['KM', `Ø ${locale.number(3.3, 1)} mm`],
            ['K1', flat],
            ['K2', steep],
          ]
        : []),
      ['WTW', eye.amount('WTW', 1)],
      ['PS', locale.amount(eye.pupil(), 1, 'mm')],
    );
  }
  const y = sheet.rows(0, 14, 15, table([74, 126], rows), { size: 10 });
  sheet.text(0, y + 14, ['NIDEK  AL-Scan', 200, { ...BOLD, ...CENTRED }]);
};
