import { BOLD, CENTRED } from '../../layouts/parts.js';
import { A4, SANS, type Device } from '../kit/device.js';
import { logo } from '../kit/snapshots.js';
import { clock, put } from '../kit/text.js';
import { Findings } from './findings.js';
import { Frame, HALF, header, LEFT, TOP, warnings } from './frame.js';
import { biometricValues, cornealValues, referenceImage, toricCalculation } from './pages.js';

const FILES = [
  [biometricValues],
  [cornealValues],
  [referenceImage],
  [toricCalculation],
  [biometricValues, cornealValues],
  [toricCalculation, biometricValues, cornealValues, referenceImage],
];

/** The pages that the first list lacks. */
export const iolMaster700: Device = {
  languages: ['en', 'fr', 'pt'],
  typefaces: SANS,
  async draw(report, printer, medium) {
    const { random, locale } = report;
    report.madeBy('IOLMaster700');
    if (locale.language !== 'en') locale.adopt({ comma: random.chance(0.6) });
    const layouts = random.pick(FILES);
    // The back of the cornea comes with the licence for total keratometry.
    const hasTotal = layouts.includes(cornealValues) || random.chance(0.6);
    const both = report.eyes.map((eye) => new Findings(report, eye, hasTotal));
    const alone = both.filter(({ eye }) => eye.isMeasured).map((one) => [one]);
    const pages = layouts.flatMap((layout) =>
      (layout === referenceImage ? alone : [both]).map((findings) => ({ layout, findings })),
    );
    const notes = warnings(
      report,
      both,
      layouts.some((layout) => layout !== cornealValues),
    );
    const stamp = [
      `Version ${random.pick(['1.88.1', '1.90.6', '1.90.12', '1.80.10'])}`,
      `${report.examined()} ${clock(random)}`,
    ];
    const [step, maker] = [random.between(11, 12.2), await logo('ZEISS', [52, 18], BOLD)];
    pages.forEach(({ layout, findings }, page) => {
      const sheet = printer.newPage(A4);
      header(report, sheet, notes, ['IOLMaster 700', ...stamp, `${page + 1} / ${pages.length}`]);
      maker(sheet, 506, 34);
      layout(new Frame(report, sheet, findings, step));
      if (medium !== 'photo' || findings.length > 1) return;
      // The page beneath shows through the paper.
      const [x, other] = findings[0]?.eye.latin === 'OD' ? [LEFT + 2 * HALF - 42, 'OS'] : [LEFT + 42, 'OD'];
      put(sheet, x, TOP + 26, other, { ...BOLD, ...CENTRED, size: 26, grey: 0.86 });
    });
  },
};
