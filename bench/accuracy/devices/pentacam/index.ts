import type { Report } from '../../content/report.js';
import type { Device } from '../kit/device.js';
import { Ectasia } from './ectasia.js';
import { FourMaps } from './four-maps.js';
import { LengthReadings } from './length-readings.js';
import { inventSettings, type Settings } from './settings.js';

export const pentacam: Device = {
  languages: ['en', 'en', 'en', 'zh'],
  typefaces: ['helvetica', 'helvetica', 'dejavu-condensed', 'carlito'],
  picture: 'screen',
  draw(report, printer) {
    const { random, measuredEyes } = report;
    const settings = setUp(report);
    for (const eye of random.chance(0.2) ? measuredEyes : [random.pick(measuredEyes)])
      new FourMaps(report, printer, eye, settings).draw();
  },
};

/** The other displays, alone or with the same exam's four maps. */
export const pentacamDisplays: Device = {
  ...pentacam,
  languages: ['en'],
  draw(report, printer) {
    const { random, measuredEyes } = report;
    const [settings, eye] = [setUp(report), random.pick(measuredEyes)];
    const displays = random.pick([[Ectasia], [LengthReadings], [Ectasia, FourMaps], [FourMaps, LengthReadings]]);
    for (const Display of displays) new Display(report, printer, eye, settings).draw();
  },
};

function setUp(report: Report): Settings {
  report.madeBy('PentacamAXL');
  report.fixIndex(1.3375);
  report.locale.adopt({ gap: '' });
  if (report.random.chance(0.2)) steepen(report);
  return inventSettings(report.random);
}

/** A mild keratoconus, whose posterior K the schema still accepts. */
function steepen({ measurements }: Report): void {
  for (const { values } of measurements) {
    const factor = Math.min(1.12, 7.9 / (values.PK2_magnitude ?? 7));
    for (const field of ['K1_magnitude', 'K2_magnitude', 'PK1_magnitude', 'PK2_magnitude'] as const)
      values[field] &&= values[field] * factor;
    values.CCT &&= values.CCT - 70;
  }
}
