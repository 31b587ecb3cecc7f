import { BOLD, CENTRED } from '../../layouts/parts.js';
import { eyePhoto, rimAngles } from '../kit/figures.js';
import { inventLenses, powerRows } from '../kit/lenses.js';
import { grid, put, times, type Column } from '../kit/text.js';
import type { Prefix } from './findings.js';
import { HALF, LABEL, LEFT, type Frame } from './frame.js';
import { word } from './words.js';

const LENGTHS = ['AL', 'CCT', 'ACD', 'LT'] as const;
const LENGTH_COLUMNS: Column[] = [[32, LABEL], [96, BOLD], [30, LABEL], 60];
const POWER_COLUMNS: Column[] = [[32, LABEL], [48, BOLD], [48, BOLD], [30, LABEL], 90];

export function biometricValues(frame: Frame): void {
  const { report } = frame;
  const { locale, random } = report;
  frame.title(locale.word('values'));
  frame.status();
  frame.bar(locale.word('values'));
  frame.rows(LENGTH_COLUMNS, (one) => LENGTHS.map((field) => one.length(field)));
  frame.rows(
    [62, 62, 62, 62],
    ({ eye }) => [
      [...LENGTHS],
      ...times(6, () =>
        LENGTHS.map((field) =>
          field === 'CCT' ? locale.amount(eye.near(field, 4), 0, 'µm') : locale.amount(eye.near(field, 0.02), 2, 'mm'),
        ),
      ),
    ],
    { ...CENTRED, size: 9 },
  );
  frame.bar(word(report, 'cornea'));
  powers(frame, '');
  powers(frame, 'T');
  frame.bar(word(report, 'white'));
  const offset = (): string => `${locale.signed(random.around(0, 0.25), 1)} mm`;
  frame.rows([[32, LABEL], [54, BOLD], [44, LABEL], 66, [14, LABEL], 40], (one) => {
    const [white, pupil] = one.white();
    if (!one.eye.isMeasured) return [white, pupil];
    return [
      [...white, 'Ix:', offset(), 'Iy:', offset()],
      [...pupil, 'CW-Chord:', `${locale.number(random.between(0.1, 0.6), 1)} mm @ ${random.integer(1, 359)}°`],
    ];
  });
  frame.bar(word(report, 'image'));
  put(frame.sheet, LEFT + 4, frame.y - 2.5, word(report, 'stored'), { size: 8.5 });
}

/** The only page with posterior K. */
export function cornealValues(frame: Frame): void {
  const { report } = frame;
  frame.title(word(report, 'cornea'));
  frame.status();
  for (const [title, prefix] of [
    ['cornea', ''],
    ['total', 'T'],
    ['back', 'P'],
  ] as const) {
    frame.bar(word(report, title));
    powers(frame, prefix);
  }
  frame.bar(word(report, 'other'));
  frame.rows(LENGTH_COLUMNS, (one) => [one.length('CCT'), one.white().flat()]);
}

/** One eye, with total keratometry where the other eye would stand. */
export function referenceImage(frame: Frame): void {
  const { report, sheet } = frame;
  frame.title(word(report, 'image'));
  frame.status();
  frame.bar(report.locale.word('values'));
  for (const one of frame.findings) {
    const lengths = [...(['AL', 'ACD', 'LT'] as const).map((field) => one.length(field)), ...one.white()];
    [lengths.map((row) => row.slice(0, 2)), one.powers(''), one.powers('T')].forEach((rows, column) =>
      grid(
        sheet,
        LEFT + 2 + column * 168,
        frame.y + 12,
        11.4,
        [
          [32, LABEL],
          [54, BOLD],
          [48, BOLD],
        ],
        rows.map((row) => row.slice(0, 3)),
      ),
    );
  }
  eyePhoto(sheet, [LEFT + 30, 396, 2 * HALF - 60, 330], report.random);
  rimAngles(sheet, [LEFT + HALF, 561, 142], { every: 15, size: 8, unit: '°', colour: 1 });
}

/** No CCT. K2 shares its row with ΔK, and the tables are full of axes that are not K's. */
export function toricCalculation(frame: Frame): void {
  const { report, sheet } = frame;
  const { locale } = report;
  frame.title(locale.word('calculation'));
  frame.status();
  frame.rows([[62, LABEL], 68, [26, LABEL], 94], () => [
    [`${locale.word('target')}:`, `${locale.signed(0)} D`, 'SIA:', `${locale.signed(0.1)} D @ 110°`],
  ]);
  frame.bar(locale.word('values'));
  frame.rows(LENGTH_COLUMNS, (one) => [one.length('AL'), one.length('ACD'), one.length('LT'), one.white()[0]]);
  for (const prefix of ['', 'T'] as const)
    frame.rows([[28, LABEL], [42, BOLD], 62, [26, LABEL], [44, BOLD], [40, BOLD]], (one) => {
      const [mean = [], flat = [], steep = [], cylinder = []] = one.powers(prefix);
      return [
        [...mean.slice(0, 2), mean.slice(2).join(' ').trim(), ...flat.slice(0, 3)],
        [...cylinder, ...steep.slice(0, 3)],
      ];
    });
  inventLenses(report, 2).forEach((lens, index) =>
    frame.findings.forEach(({ eye }, place) => {
      const [x, y] = [LEFT + place * HALF, frame.y + index * 128];
      sheet.frame(x, y, HALF, 128);
      grid(
        sheet,
        x + 4,
        y + 12,
        12,
        [[150, BOLD], 96],
        [
          [`${lens.maker} ${lens.model} Toric`, 'Barrett Toric'],
          [`LF: ${locale.signed(lens.factor)}  DF: ${locale.signed(5, 1)}`],
        ],
        { size: 8 },
      );
      const axis = eye.near('K2_axis', 7) ?? 0;
      const corneal = (eye.peek('K2_magnitude') ?? 0) - (eye.peek('K1_magnitude') ?? 0);
      const cylinder = Math.floor(corneal / 0.52) * 0.75;
      const residual = cylinder * 0.69 - corneal;
      const rows = powerRows(eye, lens, 'Barrett', 5).map(([power, refraction]) => [
        locale.signed(power),
        locale.signed(cylinder),
        `${axis}°`,
        ...[refraction, refraction - residual / 2, residual].map((value) => locale.signed(value)),
        `${(axis + 90) % 180}°`,
      ]);
      grid(
        sheet,
        x + 4,
        y + 44,
        14,
        times(7, () => 35.5),
        [word(report, 'toricHeads').split(','), ...rows],
        { ...CENTRED, size: 8 },
      );
    }),
  );
}

function powers(frame: Frame, prefix: Prefix): void {
  frame.rows(POWER_COLUMNS, (one) => one.powers(prefix));
  frame.rows([[32, LABEL], 48, 48, [30, LABEL], 90], (one) => one.singlePowers(prefix));
}
