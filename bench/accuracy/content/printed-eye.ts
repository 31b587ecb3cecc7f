import { FIELDS, isPosteriorField, setNumber, type EyeSide, type Measurements, type NumberField } from '#biometry';
import { rounded, type Random } from '../random.js';
import type { MeasuredEye } from './exam.js';
import type { Locale } from './locale.js';

export type Meridian = 'K1' | 'K2' | 'PK1' | 'PK2';
/** The step in refractive index at the back of the cornea, times 1,000. */
export const POSTERIOR_STEP = 40;

/**
 * The texts that a layout can print for one eye. Asking for a result's value also enters it in the truth,
 * so the truth holds exactly what the page shows. The decoys enter nothing.
 */
export class PrintedEye {
  constructor(
    readonly side: EyeSide,
    private readonly eye: MeasuredEye | null,
    private readonly truth: Measurements,
    private readonly locale: Locale,
    private readonly random: Random,
  ) {}

  get isMeasured(): boolean {
    return this.eye !== null;
  }

  get hasImplant(): boolean {
    return this.eye?.lensStatus === 'Pseudophakic';
  }

  get latin(): string {
    return this.side === 'right_eye' ? 'OD' : 'OS';
  }

  get letter(): string {
    return this.side === 'right_eye' ? 'R' : 'L';
  }

  /** The measured value, without entering it. */
  peek(field: NumberField): number | null {
    return this.eye?.values[field] ?? null;
  }

  /** Enters a value that the page gives, directly or by a sum. */
  enter(field: NumberField, decimals = FIELDS[field].decimals, value = this.peek(field)): number | null {
    const shown = value === null ? null : rounded(value, decimals);
    if (shown !== null) setNumber(this.truth, this.side, field, shown);
    return shown;
  }

  /** "23.45" */
  bare(field: NumberField, decimals = FIELDS[field].decimals): string {
    return this.amount(field, decimals, '');
  }

  /** "23.45 mm" */
  amount(field: NumberField, decimals = FIELDS[field].decimals, unit = this.unitOf(field)): string {
    const value = this.enter(field, decimals);
    const isNegative = value !== null && isPosteriorField(field) && FIELDS[field].unit === 'D';
    return this.locale.amount(isNegative ? -value : value, decimals, unit);
  }

  /** "43.12 D @ 17°" */
  meridian(meridian: Meridian, mark = '@'): string {
    const power = this.amount(`${meridian}_magnitude`);
    return this.peek(`${meridian}_axis`) === null ? power : `${power} ${mark} ${this.amount(`${meridian}_axis`)}`;
  }

  radius(meridian: Meridian): number | null {
    const power = this.peek(`${meridian}_magnitude`);
    return power === null ? null : (meridian.startsWith('P') ? POSTERIOR_STEP : this.anteriorStep) / power;
  }

  /** For a page that gives K only as a radius: the truth is the power of the radius as printed. */
  radiusAlone(meridian: 'K1' | 'K2'): string {
    const radius = this.radius(meridian);
    if (radius !== null) this.enter(`${meridian}_magnitude`, 2, this.anteriorStep / rounded(radius, 2));
    return this.locale.number(radius);
  }

  status(): string {
    if (!this.eye) return this.locale.gap;
    this.truth.data[this.side].lens_status = this.eye.lensStatus;
    return this.locale.word(this.eye.lensStatus);
  }

  untreated(): string {
    if (!this.eye) return this.locale.gap;
    this.truth.data[this.side].post_refractive = 'None';
    return this.locale.word('untreated');
  }

  meanPower(surface: 'K' | 'PK' = 'K'): number | null {
    return this.fromPowers(surface, (flat, steep) => (flat + steep) / 2);
  }

  meanRadius(): number | null {
    return this.fromPowers('K', (flat, steep) => (this.anteriorStep / flat + this.anteriorStep / steep) / 2);
  }

  /** "-1.20 D @ 17°": as a minus cylinder at the flat axis, or a plus cylinder at the steep one. */
  cylinder(sign: 1 | -1, mark = '@'): string {
    const size = this.fromPowers('K', (flat, steep) => sign * (steep - flat));
    if (size === null) return this.locale.gap;
    return `${this.locale.signed(size)} ${this.locale.dioptre} ${mark} ${this.peek(sign > 0 ? 'K2_axis' : 'K1_axis')}°`;
  }

  aqueousDepth(): number | null {
    const [depth, thickness] = [this.peek('ACD'), this.peek('CCT')];
    return depth === null || thickness === null ? null : rounded(depth - thickness / 1000, 2);
  }

  pupil(): number | null {
    return this.eye?.pupil ?? null;
  }

  /** A value close to the true one, such as a single reading. */
  near(field: NumberField, spread: number): number | null {
    const value = this.peek(field);
    if (value === null) return null;
    const other = value + this.random.between(-spread, spread);
    return FIELDS[field].unit === '°' ? Math.round(other + 180) % 180 : other;
  }

  /** A power and axis that look like K but are not: total keratometry, or another ring. */
  lookalikes(): [flat: string, steep: string] {
    const [shift, turn] = [this.random.between(-0.3, 0.3), this.random.integer(-8, 8)];
    const text = (meridian: 'K1' | 'K2'): string => {
      const [power, axis] = [this.near(`${meridian}_magnitude`, 0.05), this.peek(`${meridian}_axis`)];
      if (power === null || axis === null) return this.locale.gap;
      return `${this.locale.amount(power + shift, 2, this.locale.dioptre)} @ ${(axis + turn + 180) % 180}°`;
    };
    return [text('K1'), text('K2')];
  }

  unitOf(field: NumberField): string {
    const { unit } = FIELDS[field];
    return unit === 'D' ? this.locale.dioptre : unit === 'µm' ? this.locale.micron : unit;
  }

  get anteriorStep(): number {
    // Rounded, or 337.5 becomes 337.4999… and a power of exactly 46.875 is rounded down.
    return rounded(((this.peek('keratometric_index') ?? 1) - 1) * 1000, 1);
  }

  private fromPowers(surface: 'K' | 'PK', combine: (flat: number, steep: number) => number): number | null {
    const [flat, steep] = [this.peek(`${surface}1_magnitude`), this.peek(`${surface}2_magnitude`)];
    return flat === null || steep === null ? null : combine(flat, steep);
  }
}
