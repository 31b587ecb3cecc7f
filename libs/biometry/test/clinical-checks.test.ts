import { clinicalWarnings, emptyMeasurements, setNumber, summarise, type Eye, type Measurements } from '#biometry';
import { expect, test } from 'vitest';

function exam(right: Partial<Eye>, left: Partial<Eye> = {}): Measurements {
  const measurements = emptyMeasurements();
  Object.assign(measurements.data.right_eye, right);
  Object.assign(measurements.data.left_eye, left);
  return measurements;
}

const powers = (flat: number, steep: number): Partial<Eye> => ({ K1_magnitude: flat, K2_magnitude: steep });
const codes = (measurements: Measurements): string[] => clinicalWarnings(measurements).map(({ code }) => code);

// Each row: the last value that passes, then the first that warns.
test.each<[string, Measurements, Measurements]>([
  ['AL_UNUSUAL', exam({ AL: 21.3 }), exam({ AL: 21.29 })],
  ['AL_UNUSUAL', exam({}, { AL: 26.6 }), exam({}, { AL: 26.61 })],
  ['WTW_UNUSUAL', exam({ WTW: 10.75 }), exam({ WTW: 10.74 })],
  ['WTW_UNUSUAL', exam({ WTW: 13 }), exam({ WTW: 13.01 })],
  ['K_UNUSUAL', exam(powers(40.7, 41.3)), exam(powers(40.7, 41.28))],
  ['K_UNUSUAL', exam(powers(46.9, 47.1)), exam(powers(46.9, 47.12))],
  ['HIGH_ASTIGMATISM', exam(powers(41.7, 44.2)), exam(powers(41.7, 44.21))],
  ['K1_ABOVE_K2', exam(powers(43, 43)), exam(powers(43.01, 43))],
  ['AXES_NOT_PERPENDICULAR', exam({ K1_axis: 178, K2_axis: 83 }), exam({ K1_axis: 178, K2_axis: 82 })],
  ['AXES_NOT_PERPENDICULAR', exam({ K1_axis: 180, K2_axis: 90 }), exam({ K1_axis: 0, K2_axis: 180 })],
  ['AL_ASYMMETRY', exam({ AL: 23.1 }, { AL: 23.8 }), exam({ AL: 23.1 }, { AL: 23.81 })],
  ['K_ASYMMETRY', exam(powers(43, 44), powers(43.9, 44.9)), exam(powers(43, 44), powers(43.9, 44.92))],
  ['LENS_STATUS_MISMATCH', exam({ lens_status: 'Phakic', LT: 2.5 }), exam({ lens_status: 'Phakic', LT: 2.49 })],
  [
    'LENS_STATUS_MISMATCH',
    exam({ lens_status: 'Pseudophakic', LT: 2.49 }),
    exam({ lens_status: 'Pseudophakic', LT: 2.5 }),
  ],
  ['LENS_STATUS_MISMATCH', exam({ lens_status: 'Aphakic' }), exam({ lens_status: 'Aphakic', LT: 0.8 })],
  ['LENS_STATUS_MISMATCH', exam({ lens_status: 'Phakic', ACD: 4.6 }), exam({ lens_status: 'Phakic', ACD: 4.61 })],
  [
    'LENS_STATUS_MISMATCH',
    exam({ lens_status: 'Pseudophakic', ACD: 3.2 }),
    exam({ lens_status: 'Pseudophakic', ACD: 3.19 }),
  ],
])('%s starts just past its threshold (%#)', (code, passing, warning) => {
  expect(codes(passing)).toEqual([]);
  expect(codes(warning)).toEqual([code]);
});

test('a missing value warns of nothing', () => {
  expect(codes(exam({ AL: 23, K1_magnitude: 43, K1_axis: 0 }, { K2_magnitude: 44, LT: 0.8 }))).toEqual([]);
});

test('posterior K is checked too, the warning names its fields, and no value changes', () => {
  const measurements = exam({});
  setNumber(measurements, 'left_eye', 'PK1_magnitude', 6.4);
  setNumber(measurements, 'left_eye', 'PK2_magnitude', 6.1);
  const before = structuredClone(measurements);
  expect(clinicalWarnings(measurements)).toEqual([
    {
      code: 'K1_ABOVE_K2',
      kind: 'clinical',
      fields: ['left_eye.PK1_magnitude', 'left_eye.PK2_magnitude'],
      message: 'OS: PK1 is above PK2, but should be the flat meridian.',
    },
  ]);
  expect(measurements).toEqual(before);
});

test('only confirmed numbers without a warning are verified', () => {
  const read = (state: 'confirmed' | 'unconfirmed') => ({ 'right_eye.AL': { state, page: 1, box: null } });
  const warnings = clinicalWarnings(exam({ AL: 30 }));
  expect(summarise(read('confirmed'), []).status).toBe('verified');
  expect(summarise(read('unconfirmed'), []).status).toBe('review');
  expect(summarise(read('confirmed'), warnings).status).toBe('review');
  expect(summarise({}, []).status).toBe('unchecked');
});
