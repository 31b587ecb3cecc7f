import type { Report } from '../content/report.js';
import { header, table, type Layout } from './parts.js';

/** Papers from the same clinic, with eyes, axes and numbers in the same ranges, but no biometry. */
export const nonReport: Layout = (report, printer) => {
  const [title, rows] = report.random.pick([invoice, spectacles, retinalScan, bloodTest])(report);
  const sheet = printer.newSheet();
  header(report, sheet, title);
  sheet.rows(0, 130, 22, table([200, 80, 80, 80, 80], rows), { size: 10 });
};

type Paper = (report: Report) => [title: string, rows: string[][]];

const invoice: Paper = ({ locale, random }) => [
  locale.word('invoice'),
  (['biometry', 'keratometry', 'calculation'] as const).flatMap((service) =>
    ['OD', 'OS'].map((eye) => [`${locale.word(service)} ${eye}`, '1', `${locale.number(random.between(20, 48))} EUR`]),
  ),
];

const spectacles: Paper = ({ locale, random }) => {
  const quarter = (low: number, high: number): string => locale.signed(random.integer(low * 4, high * 4) / 4);
  const lens = (eye: string): string[] => [
    eye,
    quarter(-6, 4),
    quarter(-3, -1),
    `${random.integer(1, 180)}°`,
    `${random.integer(29, 34)} mm`,
  ];
  return [locale.word('glasses'), [['', 'Sph', 'Cyl', locale.word('axis'), 'PD'], lens('OD'), lens('OS')]];
};

const retinalScan: Paper = ({ locale, random }) => {
  const row = (label: string, low: number, high: number, decimals: number, unit: string): string[] => [
    label,
    ...[0, 1].map(() => locale.amount(random.between(low, high), decimals, unit)),
  ];
  const rows = [
    row('Central subfield thickness', 230, 330, 0, locale.micron),
    row('Average RNFL thickness', 75, 110, 0, locale.micron),
    row('Cube volume', 9, 12, 1, 'mm³'),
    row('IOP', 14, 24, 0, 'mmHg'),
  ];
  return ['Macula OCT', [['', 'OD', 'OS'], ...rows]];
};

const bloodTest: Paper = ({ locale, random }) => [
  'Laboratory',
  [
    ['ALT', locale.number(random.between(18, 38), 1), 'U/L'],
    ['ALB', locale.number(random.between(38, 47), 1), 'g/L'],
    ['K', locale.number(random.between(3.6, 5), 1), 'mmol/L'],
    ['HCT', locale.number(random.between(39, 47), 1), '%'],
    ['PLT', locale.number(random.between(200, 400), 0), '/nL'],
  ],
];
