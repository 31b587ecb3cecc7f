import { inventDate } from '../content/exam.js';
import type { PrintedEye } from '../content/printed-eye.js';
import type { Report } from '../content/report.js';
import type { Sheet } from '../drawing/sheet.js';
import { BOLD, CENTRED, SMALL } from '../layouts/parts.js';
import { A4, SANS, type Device } from './kit/device.js';
import { eyePhoto } from './kit/figures.js';
import { clock, grid, lines, put, RIGHT, times } from './kit/text.js';

const [LEFT, CARD, PITCH] = [36, 168, 177];
const PALE = { ...CENTRED, grey: 0.5 };
const YEAR_MS = 365.25 * 24 * 3600 * 1000;

/** A report for parents. Only AL counts: its K is a mean, its axis a refraction's, and later lengths are forecasts. */
export const myopiaMaster: Device = {
  languages: ['en'],
  typefaces: SANS,
  draw(report, printer) {
    const { random, locale, exam } = report;
    report.madeBy('Other', 'Oculus');
    locale.adopt({ gap: '-' });
    // Past the 12th, so that the date shows which number is the day.
    exam.born = inventDate(random, 2009, 2015).slice(0, 8) + random.integer(13, 28);
    const pages = random.pick([1, 3, 3, 8]);
    times(pages, (page) => {
      const sheet = printer.newPage(A4);
      sheet.style = { size: 10 };
      (page ? advice : results)(report, sheet);
      put(sheet, 298, 816, 'MYOPIA REPORT made with OCULUS Myopia Master®', { ...SMALL, ...CENTRED });
      put(sheet, 570, 820, `${page + 1} / ${pages}`, RIGHT);
    });
  },
};

function results(report: Report, sheet: Sheet): void {
  const { random, locale, exam } = report;
  put(sheet, 52, 68, 'Eye Clinic Belmar', { ...BOLD, size: 30, colour: [0.25, 0.55, 0.72] });
  sheet.fill(26, 106, 543, 138, 0.83);
  put(sheet, 298, 138, 'MYOPIA Report', { ...CENTRED, size: 25 });
  put(sheet, 298, 160, `${report.examined()} | ${clock(random)}`, { ...CENTRED, size: 12 });
  const age = (Date.parse(exam.examined) - Date.parse(exam.born)) / YEAR_MS;
  const patient = {
    Name: report.name((family, given) => `${given} ${family}`),
    'Date of birth, Age': `${report.born()}, ${age.toFixed(1)} Y.`,
    ID: report.id(),
    Ethnicity: '-',
    Gender: report.gender().toLowerCase(),
    Email: '-',
  };
  Object.entries(patient).forEach(([label, value], index) => {
    const [x, y] = [LEFT + (index % 3) * PITCH, 170 + Math.floor(index / 3) * 32];
    sheet.fill(x, y, CARD, 30, index < 3 ? 1 : 0.92);
    put(sheet, x + CARD / 2, y + 11, label, PALE);
    put(sheet, x + CARD / 2, y + 25, value, { ...BOLD, ...CENTRED });
  });
  put(sheet, 298, 283, 'MEASUREMENT RESULTS', { ...PALE, size: 14 });
  sheet.fill(26, 288, 543, 338, 0.83);
  card(report, sheet, 0, 'REFRACTION (SUBJ.)', (eye) => {
    const sphere = Math.round((23 - (eye.peek('AL') ?? 24)) * 8) / 4;
    const cylinder = -random.integer(1, 4) / 2;
    const power = (value: number): string => `${locale.signed(value)} D`;
    return {
      SEQ: power(sphere + cylinder / 2),
      Sphere: power(sphere),
      Cylinder: power(cylinder),
      Axis: `${random.integer(1, 180)}°`,
      'Visual Acuity': random.pick(['0.8', '1.0']),
    };
  });
  card(report, sheet, 1, 'AXIAL LENGTH', (eye) => ({ 'Axial length': eye.amount('AL') }));
  card(report, sheet, 2, 'KERATOMETRY', (eye) => ({ 'Keratometric Power': locale.amount(eye.meanPower(), 1, 'D') }));
}

/** Each card has its own column for either eye. */
function card(
  report: Report,
  sheet: Sheet,
  place: number,
  title: string,
  valuesOf: (eye: PrintedEye) => Record<string, string>,
): void {
  const x = LEFT + place * PITCH;
  sheet.fill(x, 298, CARD, place ? 222 : 318, 1);
  put(sheet, x + CARD / 2, 316, title, { ...CENTRED, size: 13 });
  for (const radius of [30, 37]) sheet.ring(x + CARD / 2, 368, radius, 0.7);
  sheet.fill(x, 425, CARD, 30, 0.62);
  grid(sheet, x + 26, 444, 0, [102, 30], [['RI', 'LE']], { size: 12, grey: 1 });
  report.eyes.forEach((eye, column) => {
    eyePhoto(sheet, [x + 44 + column * 40, 425, 40, 30], report.random);
    const middle = x + CARD * (0.25 + column / 2);
    Object.entries(valuesOf(eye)).forEach(([label, value], row) => {
      const y = 468 + row * 31;
      put(sheet, middle, y, label, PALE, 80);
      put(sheet, middle, y + (place ? 36 : 15), eye.isMeasured ? value : '-', {
        ...CENTRED,
        ...(row ? BOLD : { size: 15 }),
      });
    });
  });
}

function advice(report: Report, sheet: Sheet): void {
  const { random } = report;
  const now = report.measuredEyes[0]?.peek('AL') ?? 24;
  const forecast = (least: number): string => `${(now + least + random.between(0, 0.5)).toFixed(2)} mm`;
  put(sheet, LEFT, 70, random.pick(['GROWTH CURVES', 'WHAT TO EXPECT', 'TREATMENT']), { ...BOLD, size: 18 });
  const prose = [
    'A short-sighted eye is usually too long. In an adult, a normal axial length is about 23.50 mm.',
    `Without treatment, the right eye may reach an axial length of ${forecast(1.2)} by the age of 18.`,
    `With treatment, we expect ${forecast(0.4)}. The risk to the retina rises above 26.00 mm.`,
    `We suggest ${random.integer(2, 3)} hours outdoors each day, and another visit in 6 months.`,
  ];
  lines(sheet, LEFT, 104, 17, prose);
  put(sheet, LEFT, 214, 'Axial length [mm]', BOLD);
  sheet.frame(70, 226, 470, 320);
  lines(
    sheet,
    46,
    232,
    45,
    times(8, (step) => (28 - step).toFixed(1)),
  );
  grid(
    sheet,
    68,
    562,
    0,
    times(7, () => 77),
    [times(7, (step) => `${6 + 2 * step} Y.`)],
  );
  ['98%', '75%', '50%', '25%', '2%'].forEach((centile, curve) => {
    sheet.line(70, 400 + curve * 28, 540, 270 + curve * 52, 0.5);
    put(sheet, 544, 273 + curve * 52, centile, SMALL);
  });
}
