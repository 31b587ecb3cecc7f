import { expect, it } from 'vitest';
import { onEachBackend } from '../support/backend.js';
import { INVALID_KEY, MODEL_FOUND } from '../support/gemini-stand-in.js';
import { SMALL_PDF, TYPED } from '../support/samples.js';
import { hasRedisServer } from '../support/stores.js';
import { eventually, useCluster } from '../support/suite.js';

onEachBackend('status and probes', (backend) => {
  const t = useCluster({ backend, serverKey: true, env: { CALCULATOR_URL: 'https://calculator.example/?pin={pin}' } });
  const becomes = (status: object) => eventually(async () => expect(await t.api.status()).toMatchObject(status));
  const probes = (path: string) =>
    Promise.all(t.cluster.services.map(async (s) => (await fetch(s.operationsUrl + path)).status));

  it('is operational, asks Gemini once, and keeps metrics off the public port', async () => {
    await becomes({
      status: 'operational',
      gemini_api_connected: true,
      calculator_url: expect.stringContaining('{pin}'),
    });
    await t.api.status();
    expect(t.gemini.keyChecks).toHaveLength(1);
    expect(await probes('/readyz')).toEqual([200, 200, 200]);
    expect((await t.api.request('/metrics')).status).toBe(404);
  });

  it("is degraded when Google rejects the server's key", async () => {
    t.gemini.keyCheckReply = INVALID_KEY;
    await t.cluster.gateways[0].restart();
    await eventually(() => t.api.status().then(() => expect(t.gemini.keyChecks).toHaveLength(2)));
    await becomes({ status: 'degraded', gemini_api_connected: false, db_connected: true });
    t.gemini.keyCheckReply = MODEL_FOUND;
    await t.cluster.gateways[0].restart();
  });

  it('is degraded with no worker, and with a pin-service that hangs', async () => {
    await t.cluster.workers[0].stop();
    await becomes({ status: 'degraded', gemini_api_connected: true, db_connected: true });
    await t.cluster.workers[0].start();
    await becomes({ status: 'operational' });

    const { db_id } = await t.api.status();
    t.cluster.pinServices[0].process.kill('SIGSTOP');
    expect(await t.api.status()).toMatchObject({ status: 'degraded', db_connected: false, db_id });
    t.cluster.pinServices[0].process.kill('SIGCONT');
  });

  it.skipIf(backend === 'redis' && !hasRedisServer)(
    'refuses work while the store is down, and recovers with its quotas',
    async () => {
      const store = t.cluster.redis ?? t.cluster.postgres;
      await t.api.process(TYPED);
      await store.halt();
      expect((await t.api.status()).status).toBe('error');
      for (const refused of [
        await t.api.request('/api/v1/health'),
        await t.api.process(TYPED),
        await t.api.submit(SMALL_PDF),
      ]) {
        expect([refused.status, refused.headers.has('retry-after')]).toEqual([503, true]);
      }
      expect(await probes('/livez')).toEqual([200, 200, 200]);
      expect(await probes('/readyz')).toContain(503);

      await store.resume();
      await becomes({ status: 'operational' });
      await eventually(async () => expect((await t.api.process(SMALL_PDF, { engine: 'local' })).status).toBe(200));
      expect((await t.api.used()).biomjson).toBe(2);
    },
  );
});
