import { Report } from '../content/report.js';
import type { Printer } from '../drawing/printer.js';
import { rounded } from '../random.js';
import { aladdinPages } from './aladdin.js';
import { galileiMaps } from './galilei/g2.js';
import { A4_WIDE, SANS, type Device } from './kit/device.js';
import { trueK } from './kit/keratometry.js';
import { snapshots } from './kit/snapshots.js';
import { lenstar } from './lenstar.js';
import { FourMaps } from './pentacam/four-maps.js';
import { inventSettings } from './pentacam/settings.js';

const OTHER_ID_SHARE = 0.2;

/** A biometer's report, then a tomographer's of the same patient and day, which adds posterior K and nothing else. */
export const twoDevices: Device = {
  languages: ['en'],
  typefaces: SANS,
  async draw(report, printer, medium) {
    const { random } = report;
    report.fixIndex(1.3375);
    if (random.chance(0.6)) await aladdinPages(report, printer, random.pick([['lenses'], ['summary', 'lenses']]));
    else await lenstar.draw(report, printer, medium);
    const second = measuredAgain(report);
    // Pages under another id are not this patient's, however alike the rest.
    const hasOtherId = random.chance(OTHER_ID_SHARE);
    if (hasOtherId) second.exam.id = second.exam.id.replace(/\d/, (digit) => `${random.integer(1, 9)}${digit}`);
    const isGalilei = random.chance(0.5);
    if (isGalilei) await galileiMaps(second, printer, second.measuredEyes);
    else await pentacamPictures(second, printer);
    if (hasOtherId) return;
    for (const eye of report.measuredEyes) trueK(report, eye, 'PK', isGalilei ? 2 : 1);
    report.posteriorBy(isGalilei ? 'Galilei' : 'Pentacam');
  },
};

/** The same eyes, a little different but for the back of the cornea. Its own truth is not used. */
function measuredAgain({ random, exam, locale }: Report): Report {
  const second = new Report(random, 'en', structuredClone(exam));
  second.locale.adopt({ micron: 'µm', gap: '', dateOrder: locale.dateOrder });
  for (const { values } of second.measurements) {
    const [steeper, turn] = [random.between(-0.3, 0.3), random.integer(-7, 7)];
    for (const field of ['K1_magnitude', 'K2_magnitude'] as const) values[field] &&= values[field] + steeper;
    for (const field of ['K1_axis', 'K2_axis'] as const)
      if (values[field] !== null) values[field] = (values[field] + turn + 180) % 180;
    values.ACD &&= rounded(values.ACD + random.between(-0.08, 0.08), 2);
    values.WTW &&= values.WTW - random.between(0.1, 0.4);
    values.CCT &&= values.CCT + random.pick([-10, 10]);
  }
  return second;
}

async function pentacamPictures(report: Report, printer: Printer): Promise<void> {
  const settings = { ...inventSettings(report.random), isAnonymous: false, hasId: true, lengthRow: 'none' as const };
  const screens = await snapshots('helvetica', 72, (own) => {
    for (const eye of report.measuredEyes) new FourMaps(report, own, eye, settings).draw();
  });
  for (const screen of screens)
    printer.newPage(A4_WIDE).picture([46, 16, screen.width * 0.62, screen.height * 0.62], screen);
}
