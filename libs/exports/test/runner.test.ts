import { BiomError } from '#biometry';
import { buildExport, ExportRunner } from '#exports';
import { expect, onTestFinished, test } from 'vitest';
import { bodyOf, NOW, savedResult, textOf } from './support.js';

const BODY = bodyOf([savedResult()]);

function runnerWith(limits: ConstructorParameters<typeof ExportRunner>[0] = {}): ExportRunner {
  const runner = new ExportRunner(limits);
  onTestFinished(() => runner.close());
  return runner;
}

test('gives each of many callers their own export, and leaves their bytes intact', async () => {
  const runner = runnerWith();
  const bodies = ['1', '2', '3', '4', '5'].map((id) => bodyOf([savedResult({ 'data.patient.id': id })]));
  const files = await Promise.all(bodies.map((body) => runner.run('csv', body)));
  const expected = await Promise.all(bodies.map((body) => buildExport('csv', body, NOW)));
  expect(files.map(({ bytes }) => textOf(bytes))).toEqual(expected.map(({ bytes }) => textOf(bytes)));
});

test('passes a refusal on whole, and carries on', async () => {
  const runner = runnerWith();
  const error = await runner.run('zip', bodyOf([null])).catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(BiomError);
  expect(error).toMatchObject({ status: 422, details: [{ field: 'responses[0].json_data' }] });
  expect((await runner.run('zip', BODY)).contentType).toBe('application/zip');
});

test.each([{ waitingExports: 1 }, { waitingBytes: BODY.length }])('refuses more than %j', async (limit) => {
  const runner = runnerWith({ threads: 1, ...limit });
  const outcomes = await Promise.allSettled([1, 2, 3].map(() => runner.run('csv', BODY)));
  expect(outcomes).toMatchObject([
    { status: 'fulfilled' },
    { status: 'fulfilled' },
    { reason: { code: 'QUEUE_FULL', retryAfterSeconds: 10 } },
  ]);
});

test('refuses an export that outgrows its memory, and carries on', async () => {
  const runner = runnerWith({ heapMib: 24 });
  const large = bodyOf(Array(6000).fill(savedResult()), ['xlsx']);
  await expect(runner.run('zip', large)).rejects.toMatchObject({ code: 'EXPORT_TOO_LARGE' });
  expect((await runner.run('csv', BODY)).filename).toBe('biometry_export.csv');
});

test('closing fails what is running, waiting or still to come', async () => {
  const runner = runnerWith({ threads: 1 });
  const started = Promise.allSettled([runner.run('csv', BODY), runner.run('csv', BODY)]);
  await runner.close();
  const outcomes = [...(await started), ...(await Promise.allSettled([runner.run('csv', BODY)]))];
  expect(outcomes).toMatchObject(Array(3).fill({ reason: { code: 'SERVICE_UNAVAILABLE' } }));
});
