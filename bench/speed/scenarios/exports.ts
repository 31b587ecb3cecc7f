import {
  emptyMeasurements,
  EXPORT_FORMATS,
  FIELDS,
  LIMITS,
  NUMBER_SLOTS,
  setNumber,
  summarise,
  type Verification,
} from '#biometry';
import { count, duration, median, type Scenario } from '../tools/figures.js';
import { send, whileWatchingHealth, type Call } from '../tools/load.js';
import { withCluster } from '../tools/stage.js';

/** The worst case: every number is there with its place on the page, and all files want the same name. */
function exportOf(reports: number): Call {
  const measurements = emptyMeasurements();
  const fields: Verification['fields'] = {};
  for (const { eye, field, path } of NUMBER_SLOTS) {
    setNumber(measurements, eye, field, FIELDS[field].min);
    fields[path] = { state: 'confirmed', page: 1, box: [0.1234, 0.3123, 0.0512, 0.0123] };
  }
  const json_data = { ...measurements, metadata: { verification: summarise(fields, []) }, biompin: null };
  const responses = Array<object>(reports).fill({ json_data, filename: 'result.json' });
  const body = Buffer.from(JSON.stringify({ responses, formats: EXPORT_FORMATS }));
  return { method: 'POST', path: '/api/v1/biom/export', headers: { 'content-type': 'application/json' }, body };
}

export const largeExport: Scenario = () =>
  withCluster({ workers: 0, pinServices: 0 }, async ({ url }) => {
    const [many, few] = [LIMITS.exportReports, LIMITS.exportReports / 10];
    const time = (call: Call): ReturnType<typeof whileWatchingHealth> =>
      whileWatchingHealth(url, () => send(url, call));
    const before = await time(exportOf(few));
    const large = await time(exportOf(many));
    const small = median([before.ms, (await time(exportOf(few))).ms]);
    return [
      {
        work: `Exporting ${count(many)} reports in every format, against ${count(few)}`,
        measured: `${duration(large.ms)}, ${duration(small)}`,
        ratio: large.ms / small,
        target: { atMost: 12 },
      },
      {
        work: 'Slowest `/health` meanwhile, against that export',
        measured: `${duration(large.healthMs)}, ${duration(large.ms)}`,
        ratio: large.healthMs / large.ms,
        target: { atMost: 0.05 },
      },
    ];
  });
