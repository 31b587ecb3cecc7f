import type { Random } from '../../random.js';

export interface Settings {
  release: number;
  revision: number;
  /** Of the front's axes and of the back's. */
  axisFractions: [number, number];
  /** How far K Max lies above K2, and the thinnest place below CCT. */
  peak: number;
  thinning: number;
  axis: 'flat' | 'steep';
  depth: 'Int.' | 'Ext.';
  lengthRow: 'none' | 'empty' | 'filled';
  hasPixelType: boolean;
  isAnonymous: boolean;
  hasId: boolean;
  /** Small yellow triangles in the boxes. */
  hasCornerMarks: boolean;
  address: 'none' | 'above' | 'below';
  /** Of the whole panel, which follows the size of the window. */
  stretch: number;
}

export function inventSettings(random: Random): Settings {
  return {
    release: random.pick([21, 22, 25, 26, 29, 31]),
    axis: random.pick(['flat', 'steep']),
    depth: random.pick(['Int.', 'Ext.']),
    lengthRow: random.pick(['none', 'none', 'empty', 'filled', 'filled']),
    hasPixelType: random.chance(0.65),
    isAnonymous: random.chance(0.15),
    address: random.pick(['none', 'none', 'above', 'below']),
    stretch: random.between(1, 1.02),
    revision: random.integer(10, 65),
    axisFractions: [random.between(-0.44, 0.44), random.between(-0.44, 0.44)],
    peak: random.between(0.3, 2.5),
    thinning: random.integer(3, 18),
    hasId: random.chance(0.7),
    hasCornerMarks: random.chance(0.25),
  };
}
