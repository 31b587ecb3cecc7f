import { POSTERIOR_STEP, type PrintedEye } from '../../content/printed-eye.js';
import type { Report } from '../../content/report.js';

type Surface = 'K' | 'PK';
type Part = 'flat' | 'steep' | 'mean';

/** One set of K as bare numbers, each the gap if K is missing. Posterior powers are negative, the cylinder never. */
export type KTexts = Record<Part | `${Part}Radius` | 'flatAxis' | 'steepAxis' | 'cylinder', string>;

/** The set that counts, which is entered in the truth. */
export function trueK(report: Report, eye: PrintedEye, surface: Surface = 'K', decimals = 2): KTexts {
  for (const meridian of [`${surface}1`, `${surface}2`] as const) {
    eye.enter(`${meridian}_magnitude`, decimals);
    eye.enter(`${meridian}_axis`);
  }
  return textsOf(report, eye, surface, decimals, [0, 0, 0]);
}

/** A set up to `spread` dioptres away: a single reading, another ring, or total power. */
export function otherK(report: Report, eye: PrintedEye, spread: number, surface: Surface = 'K'): KTexts {
  const { random } = report;
  const shift = random.between(spread / 4, spread) * random.pick([1, -1]);
  return textsOf(report, eye, surface, 2, [shift, shift + random.between(-0.2, 0.4) * spread, random.integer(-6, 6)]);
}

function textsOf(
  { locale }: Report,
  eye: PrintedEye,
  surface: Surface,
  decimals: number,
  [flatShift, steepShift, turn]: [number, number, number],
): KTexts {
  const isMissing = eye.meanPower(surface) === null;
  const text = (value: number, places: number): string => locale.number(isMissing ? null : value, places);
  const [step, sign] = surface === 'K' ? [eye.anteriorStep, 1] : [POSTERIOR_STEP, -1];
  const flat = (eye.peek(`${surface}1_magnitude`) ?? 0) + flatShift;
  const steep = (eye.peek(`${surface}2_magnitude`) ?? 0) + steepShift;
  const axis = (meridian: 1 | 2): string => {
    const measured = eye.peek(`${surface}${meridian}_axis`) ?? 0;
    return text(turn ? (measured + turn + 180) % 180 : measured, 0);
  };
  return {
    flat: text(sign * flat, decimals),
    steep: text(sign * steep, decimals),
    mean: text((sign * (flat + steep)) / 2, decimals),
    flatRadius: text(step / flat, 2),
    steepRadius: text(step / steep, 2),
    meanRadius: text((step / flat + step / steep) / 2, 2),
    flatAxis: axis(1),
    steepAxis: axis(2),
    cylinder: text(Math.abs(steep - flat), decimals),
  };
}
