// The three public lens formulas, run forwards only: they check a reading, and never choose a lens.

export type Formula = 'SRK/T' | 'Haigis' | 'Hoffer Q';

/** In millimetres. */
export interface EyeModel {
  length: number;
  /** The mean of the cornea's two radii. */
  radius: number;
  /** Only Haigis needs it. */
  depth: number;
  /** From the spectacles to the cornea. */
  vertex: number;
}

export const USUAL_VERTEX_MM = 12;
const AQUEOUS_INDEX = 1336;

interface Optics {
  corneaPower: number;
  opticalLength: number;
  lensPosition: number;
}

const tan = (degrees: number): number => Math.tan((degrees * Math.PI) / 180);

const OPTICS: Record<Formula, (eye: EyeModel, constants: number[]) => Optics> = {
  'SRK/T'({ length, radius }, [aConstant = NaN]) {
    const corrected = length <= 24.2 ? length : -3.446 + 1.715 * length - 0.0237 * length ** 2;
    const width = -5.40948 + 0.58412 * corrected + (0.098 * 337.5) / radius;
    const height = radius - Math.sqrt(Math.max(0, radius ** 2 - width ** 2 / 4));
    return {
      corneaPower: 333 / radius,
      opticalLength: length + 0.65696 - 0.02029 * length,
      lensPosition: height + 0.62467 * aConstant - 72.083,
    };
  },
  Haigis: ({ length, radius, depth }, [a0 = NaN, a1 = NaN, a2 = NaN]) => ({
    corneaPower: 331.5 / radius,
    opticalLength: length,
    lensPosition: a0 + a1 * depth + a2 * length,
  }),
  'Hoffer Q'({ length, radius }, [pAcd = NaN]) {
    const [power, held] = [337.5 / radius, Math.min(31, Math.max(18.5, length))];
    const [sign, pivot] = length <= 23 ? [1, 28] : [-1, 23.5];
    const bend = 0.1 * sign * (23.5 - held) ** 2 * tan(0.1 * (pivot - held) ** 2);
    const lensPosition = pAcd + 0.3 * (held - 23.5) + tan(power) ** 2 + bend - 0.94166;
    return { corneaPower: power, opticalLength: length, lensPosition };
  },
};

/** The spectacle refraction, in dioptres, that a lens of this power would leave. */
export function predictRefraction(formula: Formula, constants: number[], eye: EyeModel, lensPower: number): number {
  const { corneaPower, opticalLength, lensPosition } = OPTICS[formula](eye, constants);
  const beforeLens = AQUEOUS_INDEX / (opticalLength - lensPosition) - lensPower;
  const atCornea = AQUEOUS_INDEX / (AQUEOUS_INDEX / beforeLens + lensPosition) - corneaPower;
  return atCornea / (1 + (eye.vertex / 1000) * atCornea);
}
