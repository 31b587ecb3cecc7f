import { monitorEventLoopDelay } from 'node:perf_hooks';
import {
  emptyMeasurements,
  EXPORT_FORMATS,
  FIELDS,
  LIMITS,
  MIB,
  NUMBER_SLOTS,
  setNumber,
  summarise,
  type Verification,
} from '#biometry';
import { ExportRunner } from '#exports';

const MAX_RATIO = 12;

/** The worst case: every number is there with its place on the page, and all files want the same name. */
function bodyOf(reports: number): Uint8Array {
  const measurements = emptyMeasurements();
  const fields: Verification['fields'] = {};
  for (const { eye, field, path } of NUMBER_SLOTS) {
    setNumber(measurements, eye, field, FIELDS[field].min);
    fields[path] = { state: 'confirmed', page: 1, box: [0.1234, 0.3123, 0.0512, 0.0123] };
  }
  const json_data = { ...measurements, metadata: { verification: summarise(fields, []) }, biompin: null };
  const responses = Array<object>(reports).fill({ json_data, filename: 'result.json' });
  return Buffer.from(JSON.stringify({ responses, formats: EXPORT_FORMATS }));
}

async function secondsFor(reports: number): Promise<number> {
  const [runner, body, stalls] = [new ExportRunner(), bodyOf(reports), monitorEventLoopDelay()];
  stalls.enable();
  const started = performance.now();
  await runner.run('zip', body);
  const seconds = (performance.now() - started) / 1000;
  stalls.disable();
  await runner.close();
  const [stall, peak] = [stalls.max / 1e6, (process.resourceUsage().maxRSS * 1024) / MIB];
  console.log(
    `${reports} reports: ${seconds.toFixed(1)} s, longest stall ${stall.toFixed(0)} ms, peak ${peak.toFixed(0)} MiB`,
  );
  return seconds;
}

const tenth = await secondsFor(LIMITS.exportReports / 10);
const ratio = (await secondsFor(LIMITS.exportReports)) / tenth;
console.log(`Ten times the reports took ${ratio.toFixed(1)} times as long (target: at most ${MAX_RATIO}).`);
process.exitCode = Number(ratio > MAX_RATIO);
