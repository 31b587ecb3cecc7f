import { fileURLToPath } from 'node:url';
import { PDFDocument } from 'pdf-lib';
import { beforeEach, expect, it } from 'vitest';
import { onEachBackend } from '../support/backend.js';
import type { Service } from '../support/cluster.js';
import { after, answer, OVERLOADED } from '../support/gemini-stand-in.js';
import { SMALL_PDF } from '../support/samples.js';
import { hasRedisServer } from '../support/stores.js';
import { eventually, useCluster } from '../support/suite.js';
import { CLIENTS, Load } from './load.js';

const RIGHT = after(200, answer(SMALL_PDF.truth));
const LONG = { timeout: 300_000 };
const env = {
  BIOMAPI_PLUGINS: fileURLToPath(new URL('fixtures/fatal-plugin.js', import.meta.url)),
  RATE_LIMIT_BIOMAI: '10000',
  RATE_LIMIT_BIOMJSON: '10000',
  RATE_LIMIT_BURST: '100000',
};

const jobsInHand = async (worker: Service) =>
  (await worker.metric('biomapi_queue_wait_seconds_count')) - (await worker.metric('biomapi_jobs_total'));

onEachBackend('two of each service under load', (backend) => {
  const t = useCluster({ backend, gateways: 2, workers: 2, pinServices: 2, serverKey: true, env });
  let load: Load;
  let sharesBefore: number;

  beforeEach(async () => {
    t.gemini.reply(RIGHT);
    sharesBefore = (await t.api.status()).db_records;
    load = new Load(t.cluster);
    await load.progresses();
  });

  /** Strikes while every client's job is waiting for Gemini. */
  async function midJob(strike: () => Promise<unknown>): Promise<void> {
    let open!: () => void;
    const gate = new Promise<void>((resolve) => (open = resolve));
    t.gemini.reply((response, call) => gate.then(() => RIGHT(response, call)));
    await eventually(() => expect(t.gemini.calls.length).toBeGreaterThanOrEqual(CLIENTS));
    await strike().finally(open);
  }

  async function recovers(): Promise<void> {
    await load.progresses();
    await load.stopAndAudit();
    expect(t.cluster.services.filter(({ isRunning }) => !isRunning)).toEqual([]);
    expect(await t.cluster.gateways[0].metric('biomapi_queue_jobs')).toBe(0);
  }

  const sharesStored = async () => (await t.api.status()).db_records - sharesBefore;

  it('finishes the jobs of a worker killed in mid-job, each with one slot and one share', LONG, async () => {
    let killed!: Service;
    await midJob(async () => {
      const [first, second] = await Promise.all(t.cluster.workers.map(jobsInHand));
      killed = t.cluster.workers[first >= second ? 0 : 1];
      await killed.stop();
      await eventually(() => expect(t.gemini.calls.some(({ abandoned }) => abandoned)).toBe(true));
    });
    await killed.start();
    await recovers();
    expect([load.errors, load.cutOff, await sharesStored()]).toEqual([[], 0, load.pins]);
  });

  it('charges nothing for the requests of a gateway killed in mid-request', LONG, async () => {
    await midJob(() => t.cluster.gateways[0].restart());
    await recovers();
    expect(load.cutOff).toBeGreaterThan(0);
    expect(load.errors).toEqual([]);
  });

  it('goes on sharing when a pin-service is killed', LONG, async () => {
    await t.cluster.pinServices[0].stop();
    await load.progresses();
    await t.cluster.pinServices[0].start();
    await recovers();
    const warned = load.results.filter((result) => JSON.stringify(result).includes('BIOMPIN_UNAVAILABLE'));
    expect([warned, await sharesStored()]).toEqual([[], load.pins]);
  });

  it.runIf(backend === 'redis' && hasRedisServer)('survives a restart of Redis', LONG, async () => {
    await t.cluster.redis!.halt();
    await eventually(() => expect(t.cluster.log).toContain('"part":"redis"'));
    await t.cluster.redis!.resume();
    await recovers();
  });

  it('survives a restart of Postgres', LONG, async () => {
    await t.cluster.postgres.halt();
    await eventually(() => expect(t.cluster.log).toContain('"part":"postgres"'));
    await t.cluster.postgres.resume();
    await recovers();
    expect(load.pins).toBeGreaterThan(0);
  });

  it.runIf(backend === 'redis')('reads locally through a Gemini outage', LONG, async () => {
    t.gemini.reply(OVERLOADED);
    await load.progresses(2 * CLIENTS);
    t.gemini.reply(RIGHT);
    await recovers();
    expect(load.errors).toEqual([]);
    expect(new Set(load.results.map(({ metadata }) => metadata.extraction.method)).size).toBe(2);
  });

  it('loses nothing when a worker and a gateway drain on SIGTERM', LONG, async () => {
    const leaving = [t.cluster.workers[0], t.cluster.gateways[0]];
    let stopped!: Promise<unknown>;
    await midJob(async () => void (stopped = Promise.all(leaving.map((service) => service.stop('SIGTERM')))));
    const pending = t.gemini.calls.slice();
    await stopped;
    expect(leaving.map(({ process }) => process.exitCode)).toEqual([0, 0]);
    expect(pending.filter(({ abandoned }) => abandoned)).toEqual([]);
    await Promise.all(leaving.map((service) => service.start()));
    await recovers();
    expect(load.errors).toEqual([]);
  });

  it('gives up on a file that kills its worker every time, and blames no other', LONG, async () => {
    const pdf = await PDFDocument.load(SMALL_PDF.bytes);
    pdf.getPage(0).drawText('FATAL', { x: 20, y: 20, size: 8 });
    const { id } = (await t.api.submit({ name: 'fatal.pdf', bytes: await pdf.save() }, { engine: 'local' })).body;

    // Restarts dead workers, as Compose or Kubernetes would.
    let [deaths, ended] = [0, false];
    const keepers = t.cluster.workers.map(async (worker) => {
      while (!ended || !worker.isRunning) {
        await eventually(() => expect(ended || !worker.isRunning).toBe(true), LONG.timeout);
        if (!worker.isRunning && ++deaths) await worker.start().catch(() => undefined);
      }
    });
    const job = await t.api.finished(id).finally(() => (ended = true));
    await Promise.all(keepers);

    expect([job.status, job.error.code, deaths]).toEqual(['failed', 'UNREADABLE_FILE', 3]);
    expect((await t.api.used()).biomjson).toBe(0);
    await recovers();
  });
});
