import type { PrintedEye } from '../../content/printed-eye.js';
import type { Report } from '../../content/report.js';
import { otherK, trueK, type KTexts } from '../kit/keratometry.js';
import { times, whole } from '../kit/text.js';

type Length = 'AL' | 'CCT' | 'ACD' | 'LT';
/** What stands before K in the labels of the front, total and back values. */
export type Prefix = '' | 'T' | 'P';

/** One eye's rows of labels and values, settled so that every page prints the same. */
export class Findings {
  readonly isDoubtful: boolean;
  private readonly total: KTexts | null;
  private readonly deviations: Record<Length, number>;
  private readonly spreads: string[];

  constructor(
    private readonly report: Report,
    readonly eye: PrintedEye,
    hasTotal: boolean,
  ) {
    const { random } = report;
    this.isDoubtful = eye.meanPower() !== null && random.chance(0.2);
    this.total = hasTotal ? otherK(report, eye, 0.25) : null;
    this.deviations = {
      AL: random.integer(3, 22),
      CCT: random.integer(2, 8),
      ACD: random.integer(4, 20),
      LT: random.integer(6, 45),
    };
    this.spreads = times(3, () => report.locale.amount(random.between(0.01, 0.09), 2, 'D'));
  }

  length(field: Length): string[] {
    const deviation = this.eye.peek(field) === null ? [] : ['SD:', `${this.deviations[field]} µm`];
    return [`${field}:`, this.eye.amount(field), ...deviation];
  }

  white(): [string[], string[]] {
    return [
      ['WTW:', this.eye.amount('WTW', 1)],
      ['P:', this.report.locale.amount(this.eye.pupil(), 1, 'mm')],
    ];
  }

  /** SE, K1, K2 and ΔK, each as label, power, mark or axis, and SD. The mark of doubt follows SE alone. */
  powers(prefix: Prefix): string[][] {
    const k = prefix === 'T' ? this.total : trueK(this.report, this.eye, `${prefix}K`);
    const labels = [`${prefix}SE:`, `${prefix}K1:`, `${prefix}K2:`, `Δ${prefix}K:`];
    if (!k || this.eye.meanPower() === null) return labels.map((label) => [label, '---', '']);
    const texts = [
      [k.mean, this.isDoubtful ? '(!)' : ''],
      [k.flat, `@ ${k.flatAxis}°`],
      [k.steep, `@ ${k.steepAxis}°`],
      [`-${k.cylinder}`, `@ ${cylinderAxis(k, prefix)}°`],
    ];
    return texts.map(([power, after = ''], row) => [
      labels[row] ?? '',
      `${power} D`,
      after,
      ...(row < 3 ? ['SD:', this.spreads[row] ?? ''] : []),
    ]);
  }

  singlePowers(prefix: Prefix): string[][] {
    return times(3, () => {
      const k = otherK(this.report, this.eye, prefix === 'P' ? 0.03 : 0.08, prefix === 'P' ? 'PK' : 'K');
      const shift = prefix === 'T' ? Number(this.total?.mean.replace(',', '.')) - (this.eye.meanPower() ?? NaN) : 0;
      const mean = Number(k.mean.replace(',', '.')) + shift;
      if (Number.isNaN(mean)) return [`${prefix}SE:`, '---', '', `Δ${prefix}K:`, '---'];
      return [
        `${prefix}SE:`,
        this.report.locale.amount(mean, 2, 'D'),
        '',
        `Δ${prefix}K:`,
        whole`-${k.cylinder} D @ ${cylinderAxis(k, prefix)}°`,
      ];
    });
  }
}

function cylinderAxis(k: KTexts, prefix: Prefix): string {
  return prefix === 'P' ? k.steepAxis : k.flatAxis;
}
