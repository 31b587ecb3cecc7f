import { emptyMeasurements, resultFileName } from '#biometry';
import { expect, test } from 'vitest';

test.each([
  ['AB/12 3', 'biomapi-ab-12-3-oa2000.json'],
  ['a - -b', 'biomapi-a-b-oa2000.json'],
  ['../x\\', 'biomapi--x--oa2000.json'],
  ['7'.repeat(60), `biomapi-${'7'.repeat(50)}-oa2000.json`],
  [null, 'biomapi-2026-03-04-oa2000.json'],
])('the id %j gives %s', (id, name) => {
  const result = emptyMeasurements();
  result.data.patient.id = id;
  result.data.biometer.device_name = 'OA-2000';
  expect(resultFileName(result, new Date('2026-03-04T05:06:07Z'))).toBe(name);
});
