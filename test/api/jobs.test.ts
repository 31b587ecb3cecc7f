import { expect, it } from 'vitest';
import { newCaller, tally, times } from '../support/api.js';
import { onEachBackend } from '../support/backend.js';
import { answer, INVALID_KEY, SILENCE } from '../support/gemini-stand-in.js';
import { SMALL_PDF, TEXT_PDF, TYPED } from '../support/samples.js';
import { eventually, useCluster } from '../support/suite.js';

onEachBackend('/jobs', (backend) => {
  const env = { WORKER_CONCURRENCY: '2', QUEUE_MAX_JOBS: '10', RATE_LIMIT_BIOMJSON: '1' };
  const t = useCluster({ backend, serverKey: true, env });
  const GEMINI = { engine: 'gemini' };

  it.each([SMALL_PDF, TYPED])('takes $name from upload to result, then erases it on request', async (file) => {
    const { status, body, headers } = await t.api.submit(file, { engine: 'local', biompin: 'true' });
    expect([status, body.status, headers.get('location')]).toEqual([202, 'queued', `/api/v1/biom/jobs/${body.id}`]);
    const job = await t.api.finished(body.id);
    expect(job).toMatchObject({
      status: 'succeeded',
      error: null,
      result: file === TYPED ? TEXT_PDF.truth : SMALL_PDF.truth,
    });
    expect((await t.api.poll(body.id)).body).toEqual(job);

    expect((await t.api.cancel(body.id)).body).toMatchObject({ status: 'succeeded', result: null });
    expect((await t.api.poll(body.id)).status).toBe(404);
    expect((await t.api.retrieve(job.result.biompin.pin)).body).toEqual(job.result);
    expect((await t.api.used()).biomjson).toBe(1);
  });

  it('reports a failure in the job, at no cost', async () => {
    const { body } = await t.api.submit({ name: 'cut.pdf', bytes: TEXT_PDF.bytes.subarray(0, 999) });
    expect(await t.api.finished(body.id)).toMatchObject({
      status: 'failed',
      result: null,
      error: { code: 'UNREADABLE_FILE' },
    });
    expect((await t.api.used()).biomai).toBe(0);
  });

  it('stops a running job when it is cancelled, leaving no cost and no share', async () => {
    const { db_records } = await t.api.status();
    t.gemini.reply(SILENCE);
    const { id } = (await t.api.submit(SMALL_PDF, { ...GEMINI, biompin: 'true' })).body;
    await eventually(() => expect(t.gemini.calls).toHaveLength(1));
    expect((await t.api.poll(id, 0.2)).body.status).toBe('running');

    const waiting = t.api.finished(id);
    await t.api.cancel(id);
    expect(await waiting).toEqual({ id, status: 'cancelled', result: null, error: null });
    await eventually(() => expect(t.gemini.calls[0].abandoned).toBe(true));
    expect((await t.api.used()).biomai).toBe(0);
    expect((await t.api.status()).db_records).toBe(db_records);
  });

  it('gives one job for one Idempotency-Key, even at once and on the last slot', async () => {
    const api = t.api.with({ 'Idempotency-Key': 'visit-1' });
    const answers = await times(6, () => api.submit(SMALL_PDF, { engine: 'local' }));
    const { id } = answers[0].body;
    expect(answers.map(({ body }) => body.id)).toEqual(Array(6).fill(id));
    await api.finished(id);
    expect((await api.submit(SMALL_PDF, { engine: 'local' })).body).toEqual({ id, status: 'succeeded' });
    expect((await api.used()).biomjson).toBe(1);

    expect((await api.submit(TEXT_PDF, { engine: 'local' })).status).toBe(429);
    const stranger = newCaller(t.cluster.url).with({ 'Idempotency-Key': 'visit-1' });
    const theirs = (await stranger.submit(SMALL_PDF, { engine: 'local' })).body.id;
    expect(theirs).not.toBe(id);
    await stranger.finished(theirs);
  });

  it('runs a failed job again under the same Idempotency-Key', async () => {
    const api = t.api.with({ 'Idempotency-Key': 'visit-2' });
    t.gemini.reply(INVALID_KEY, answer(SMALL_PDF.truth));
    expect((await api.finished((await api.submit(SMALL_PDF, GEMINI)).body.id)).status).toBe('failed');
    expect((await api.finished((await api.submit(SMALL_PDF, GEMINI)).body.id)).status).toBe('succeeded');
    expect((await api.used()).biomai).toBe(1);
  });

  it("refuses a batch that fills the queue, while another caller's /process still goes through", async () => {
    t.gemini.reply(SILENCE);
    const batch = await times(14, () => t.api.submit(SMALL_PDF, GEMINI));
    expect(tally(batch)).toEqual({ 202: 10, 503: 4 });
    const refused = batch.find(({ status }) => status === 503)!;
    expect([refused.body.error.code, refused.headers.get('retry-after')]).toEqual(['QUEUE_FULL', '10']);
    await eventually(() => expect(t.gemini.calls).toHaveLength(2));
    expect(await t.cluster.gateways[0].metric('biomapi_queue_jobs')).toBe(10);

    expect((await newCaller(t.cluster.url).process(SMALL_PDF, { engine: 'local' })).status).toBe(200);
    expect(t.gemini.calls).toHaveLength(2);
    await Promise.all(batch.map(({ body }) => body.id && t.api.cancel(body.id)));
    expect((await t.api.used()).biomai).toBe(0);
  });

  it("puts another caller's first job ahead of the rest of a batch", async () => {
    t.gemini.reply(SILENCE);
    const ids: string[] = [];
    for (let i = 0; i < 6; i++) ids.push((await t.api.submit(SMALL_PDF, GEMINI)).body.id);
    await eventually(() => expect(t.gemini.calls).toHaveLength(2));
    const other = newCaller(t.cluster.url);
    const { id } = (await other.submit(SMALL_PDF, { engine: 'local' })).body;
    await t.api.cancel(ids[0]);
    expect((await other.finished(id)).status).toBe('succeeded');
    await Promise.all(ids.map((each) => t.api.cancel(each)));
  });

  it('knows no other job, and no negative wait', async () => {
    expect((await t.api.poll('0'.repeat(64))).body.error.code).toBe('JOB_NOT_FOUND');
    expect((await t.api.cancel('nonsense')).status).toBe(404);
    expect((await t.api.poll('any', -1)).status).toBe(400);
  });
});
