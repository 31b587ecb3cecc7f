import { EYE_LABELS, type EyeSide } from '#biometry';
import type { Quantity } from '../quantities.js';

/** "OD K1 axis". */
export const shortNameOf = (eye: EyeSide, quantity: Quantity): string =>
  `${EYE_LABELS[eye]} ${quantity.replace('_magnitude', '').replace('keratometric_', '').replace('_', ' ')}`;
