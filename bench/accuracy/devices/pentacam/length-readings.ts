import { bScan, eyePhoto, trace } from '../kit/figures.js';
import { figure, put, RIGHT, times, whole } from '../kit/text.js';
import { Screen } from './screen.js';

/** The AXL's result above its six single readings, of which a rejected one is grey and can be far off. */
export class LengthReadings extends Screen {
  draw(): void {
    const { sheet, eye } = this;
    const { random, locale } = this.report;
    const length = eye.peek('AL');
    this.open('AXL Scan Overview');
    this.pane([334, 0, 858, 300]);
    this.write(348, this.at(44), 'Result');
    this.field([410, 490, 84], 44, 'Axial Length', whole`${eye.bare('AL', 3)}mm`);
    this.field([600, 636, 56], 44, 'SNR:', length ? figure(random, 7, 140, 1) : '');
    this.field([716, 744, 70], 44, 'QS:', length ? 'OK' : 'SNR!');
    this.field([840, 912, 130], 44, 'Eye Status:', eye.status());
    put(sheet, 1180, this.at(46), eye.latin, { ...RIGHT, size: 24, bold: true });
    sheet.fill(338, this.at(62), 850, 1, 0.5);
    times(6, (row) => {
      const [y, isRejected] = [94 + row * 34, row > 1 && random.chance(0.3)];
      const [reading, ink] = [eye.near('AL', isRejected ? 3 : 0.02), isRejected ? 0.55 : 0];
      this.field([452, 490, 84], y, `${row + 1}.`, whole`${locale.number(reading, 3)}mm`, ink);
      this.field(
        [600, 636, 56],
        y,
        'SNR:',
        isRejected || !length ? figure(random, 1, 4, 1) : figure(random, 7, 40, 1),
        ink,
      );
    });
    this.pane([10, 156, 316, 630]);
    eyePhoto(sheet, [16, this.at(164), 304, 240], random);
    bScan(sheet, [16, this.at(420), 304, 240], random);
    this.pane([334, 308, 858, 478]);
    trace(sheet, [380, this.at(340), 780, 390], length ? [(length - 14) / 26] : [], random);
    times(14, (step) => this.centred(380 + step * 60, this.at(750), String(14 + 2 * step), 0));
    this.centred(770, this.at(772), 'Axial Length [mm]', 0);
  }
}
