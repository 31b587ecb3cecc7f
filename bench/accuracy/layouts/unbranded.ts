import type { PrintedEye } from '../content/printed-eye.js';
import type { Report } from '../content/report.js';
import { lensTables } from './lens-tables.js';
import { BOLD, CENTRED, eyeNames, header, table, type Layout } from './parts.js';

type Length = 'AL' | 'ACD' | 'LT' | 'CCT' | 'WTW';

/** A row for each value, with its label spelt out, and a column for each eye. */
export const eyeColumns: Layout = (report, printer) => {
  const { locale, random } = report;
  const sheet = printer.newSheet();
  header(report, sheet, locale.word('biometry'));
  const eyes = report.eyesInAnyOrder();
  const unitInLabel = random.chance(0.5);
  const row = (label: string, unit: string, value: (eye: PrintedEye) => number | null, decimals = 2): string[] => [
    unitInLabel ? `${label} (${unit})` : label,
    ...eyes.map((eye) => locale.amount(value(eye), decimals, unitInLabel ? '' : unit)),
  ];
  const length = (field: Length): string[] =>
    row(locale.word(field), report.eyes[0].unitOf(field), (eye) => eye.enter(field), field === 'CCT' ? 0 : 2);
  const axesApart = random.chance(0.5);
  const meridian = (name: 'K1' | 'K2'): string[][] =>
    axesApart
      ? [
          row(`${locale.word(name)} (${name})`, locale.dioptre, (eye) => eye.enter(`${name}_magnitude`)),
          row(`${locale.word('axis')} ${name}`, '°', (eye) => eye.enter(`${name}_axis`), 0),
        ]
      : [[locale.word(name), ...eyes.map((eye) => eye.meridian(name))]];
  const rows = [
    [locale.word('status'), ...eyes.map((eye) => eye.status())],
    length('AL'),
    row(locale.word('meanK'), locale.dioptre, (eye) => eye.meanPower()),
    ...meridian('K1'),
    ...meridian('K2'),
    ...(random.chance(0.5) ? [row(locale.word('AQD'), 'mm', (eye) => eye.aqueousDepth())] : []),
    ...(['ACD', 'LT', 'CCT', 'WTW'] as const).map(length),
    row(locale.word('pupil'), 'mm', (eye) => eye.pupil()),
    [locale.word('index'), ...eyes.map((eye) => (eye.isMeasured ? report.index() : ''))],
  ];
  const style = { align: random.pick(['left', 'centre', 'right'] as const) };
  const columns = (texts: string[][]): ReturnType<typeof table> => table([230, [140, style], [140, style]], texts);
  const isStriped = random.chance(0.5);
  rows.forEach((_, index) => {
    const top = 126 + index * 20;
    if (!isStriped) sheet.line(0, top, 515, top, 0.5);
    else if (index % 2 === 0) sheet.fill(0, top, 515, 20, 0.92);
  });
  sheet.rows(4, 118, 0, columns([['', ...eyes.map(eyeNames(report))]]), { bold: true, size: 11 });
  sheet.rows(4, 140, 20, columns(rows), { size: 10 });
};

/** A row for each eye, under a line of short labels. */
export const eyeRows: Layout = (report, printer) => {
  const { locale, random } = report;
  const sheet = printer.newSheet('landscape');
  header(report, sheet, locale.word('values'));
  const nameOf = eyeNames(report);
  const inRadii = random.chance(0.3);
  type Column = [label: string, unit: string, text: (eye: PrintedEye) => string];
  const length = (field: Length): Column => [field, report.eyes[0].unitOf(field), (eye) => eye.bare(field)];
  const meridian = (name: 'K1' | 'K2'): Column[] => [
    inRadii
      ? [name.replace('K', 'R'), 'mm', (eye) => eye.radiusAlone(name)]
      : [name, locale.dioptre, (eye) => eye.bare(`${name}_magnitude`)],
    [locale.word('axis'), '°', (eye) => eye.bare(`${name}_axis`)],
  ];
  const cornea: Column[] = [
    ...meridian('K1'),
    ...meridian('K2'),
    ['Km', locale.dioptre, (eye) => locale.number(eye.meanPower())],
  ];
  const lengths = (['AL', 'ACD', 'LT', 'CCT', 'WTW'] as const).map(length);
  const columns = random.chance(0.5) ? [...lengths, ...cornea] : [...cornea, ...lengths];
  const headings = random.chance(0.5)
    ? [[locale.word('eye'), ...columns.map(([label, unit]) => `${label} (${unit})`)]]
    : [
        [locale.word('eye'), ...columns.map(([label]) => label)],
        ['', ...columns.map(([, unit]) => unit)],
      ];
  const eyes = report.eyesInAnyOrder().filter(({ isMeasured }) => isMeasured);
  const widths = [110, ...columns.map(() => 61)];
  const y = sheet.rows(2, 130, 14, table(widths, headings), { ...BOLD, ...CENTRED });
  const rows = eyes.map((eye) => [nameOf(eye), ...columns.map(([, , text]) => text(eye))]);
  const end = sheet.rows(2, y + 10, 24, table(widths, rows), { ...CENTRED, size: 10 });
  sheet.line(0, y - 6, 720, y - 6);
  if (random.chance(0.5)) columns.forEach((_, index) => sheet.line(110 + index * 61, 118, 110 + index * 61, end - 14));
  sheet.text(0, end + 14, [`${locale.label('index')} ${report.index()}`, 300]);
};

/** One eye under the other, as a list or as running text in a letter. */
export const stackedEyes: Layout = (report, printer) => {
  const { random } = report;
  const sheet = printer.newSheet();
  header(report, sheet, report.locale.word('biometry'));
  const nameOf = eyeNames(report);
  const isProse = random.chance(0.5);
  const eyes = report.eyesInAnyOrder().filter(({ isMeasured }) => isMeasured);
  eyes.forEach((eye, place) => {
    const y = 124 + place * (isProse ? 100 : 230);
    sheet.text(0, y, [nameOf(eye), 250, { bold: true, size: 12 }]);
    if (isProse) {
      sheet.rows(0, y + 20, 15, table([530], sentences(report, eye)), { size: 10 });
    } else {
      sheet.rows(0, y + 22, 17, table([165, 105], listRows(report, eye)));
      lensTables(report, sheet, eye, 275, y + 10);
    }
  });
};

function sentences({ locale }: Report, eye: PrintedEye): string[][] {
  const lengths = (...fields: Length[]): string[] =>
    fields.filter((field) => eye.peek(field) !== null).map((field) => `${field} ${eye.amount(field)}`);
  const cornea = [
    `K1 ${eye.meridian('K1', 'x')}`,
    `K2 ${eye.meridian('K2', 'x')}`,
    `${locale.word('cylinder')} ${eye.cylinder(-1, 'x')}`,
  ];
  const lines = [lengths('AL', 'ACD', 'LT'), eye.meanPower() === null ? [] : cornea, lengths('CCT', 'WTW')];
  return lines.filter((items) => items.length > 0).map((items) => [`${items.join('; ')}.`]);
}

function listRows({ locale }: Report, eye: PrintedEye): string[][] {
  return [
    [locale.label('status'), eye.status()],
    ...(['AL', 'ACD', 'LT', 'CCT', 'WTW'] as const).map((field) => [locale.label(field), eye.amount(field)]),
    [locale.label('K2'), eye.meridian('K2')],
    [locale.label('K1'), eye.meridian('K1')],
    [locale.label('cylinder'), eye.cylinder(1)],
  ];
}
