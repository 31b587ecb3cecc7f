import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { LIMITS, MIB } from '#biometry';
import { Api, formOf, tally, times } from '../support/api.js';
import { Cluster } from '../support/cluster.js';
import { SMALL_PDF, TYPED } from '../support/samples.js';
import { freePort } from '../support/stores.js';
import { eventually } from '../support/suite.js';
import { startProxy, type Proxy } from './proxy.js';
import { lacks } from './tools.js';

// Linux has all of 127.0.0.0/8 on loopback, so two replicas can share a port as containers do.
const REPLICAS = ['127.0.0.2', '127.0.0.3'];
const KEY = 'biom_key-that-must-not-be-logged';
const skips = lacks('nginx') || process.platform !== 'linux';

describe.skipIf(skips)('the proxy, in front of two gateways', () => {
  let [cluster, proxy, api] = [] as unknown as [Cluster, Proxy, Api];

  beforeAll(async () => {
    const port = await freePort();
    cluster = await Cluster.start({ gateways: 0, env: { TRUST_PROXY: '1' } });
    await Promise.all(REPLICAS.map((HOST) => cluster.add('gateway', { HOST, PORT: `${port}` })));
    proxy = await startProxy(REPLICAS, port);
    api = new Api(proxy.url);
  });
  afterAll(() => Promise.all([proxy?.stop(), cluster?.stop()]));

  it('uses both, and does not let a caller choose the address that is charged', async () => {
    // One after another: requests that wait for the same name look-up all get its first address.
    const answers = [];
    for (let n = 0; n < 30; n++) answers.push(await api.with({ 'X-Forwarded-For': `192.0.2.${n}` }).process(TYPED));
    expect(tally(answers)).toEqual({ 200: 30 });
    expect((await api.used()).biomjson).toBe(30);
    for (const gateway of cluster.gateways) await eventually(() => expect(gateway.log).toContain('/biom/process'));
  });

  it('leaves the size limit to the gateway, and keeps the metrics private', async () => {
    const { body } = await api.process({ name: 'large.pdf', bytes: Buffer.alloc(LIMITS.fileBytes + 1) });
    expect(body.error.code).toBe('FILE_TOO_LARGE');
    expect((await api.request('/metrics')).status).toBe(404);
  });

  it('logs no PIN, job id or key, while the gateways work or as they die', async () => {
    const { id } = (await api.submit(SMALL_PDF, { biompin: 'true' })).body;
    const { pin } = (await api.finished(id)).result.biompin;
    const visit = async (): Promise<number[]> => {
      const paths = [
        `/api/v1/biom/jobs/${id}?`,
        `/api/v1/biom/retrieve?biom_pin=${pin}&`,
        `/pin/${pin}?`,
        `/%/${pin}?`,
      ];
      const headers = { Referer: `${proxy.url}/pin/${pin}`, Authorization: `Bearer ${KEY}` };
      const answers = await Promise.all(paths.map((path) => fetch(`${proxy.url}${path}api_key=${KEY}`, { headers })));
      return answers.map(({ status }) => status);
    };
    expect((await visit()).slice(0, 2)).toEqual([200, 200]);

    await cluster.gateways[0]!.stop();
    expect(tally(await times(10, () => api.process(TYPED)))).toEqual({ 200: 10 });
    await cluster.gateways[1]!.stop();
    expect(await visit()).toEqual([503, 503, 503, 400]);
    const { body, headers } = await api.process(TYPED);
    expect([body.error.code, headers.get('retry-after')]).toEqual(['SERVICE_UNAVAILABLE', '5']);

    await eventually(() => expect(proxy.log()).toContain('"gateway_status":"502, 502"'));
    for (const secret of [id, pin, KEY, '/api/']) expect(proxy.log()).not.toContain(secret);
  });
});

describe.skipIf(skips)('the proxy, in front of stand-ins', () => {
  async function proxyTo(listener: RequestListener): Promise<Proxy> {
    const port = await freePort();
    const servers = REPLICAS.map((host) => createServer(listener).listen(port, host));
    await Promise.all(servers.map((server) => once(server, 'listening')));
    const proxy = await startProxy(REPLICAS, port);
    onTestFinished(() => proxy.stop().then(() => servers.forEach((server) => server.close())));
    return proxy;
  }

  it('sends a PIN or an upload only once when its gateway dies, and a poll again', async () => {
    let arrivals = 0;
    const proxy = await proxyTo((request) => {
      arrivals++;
      request.socket.destroy();
    });
    const arrivalsOf = async (path: string, init?: RequestInit): Promise<number> => {
      arrivals = 0;
      expect((await fetch(proxy.url + path, init)).status).toBe(503);
      return arrivals;
    };
    for (const path of ['/api/v1/biom/retrieve', '//API/v1/biom/Retrieve/']) {
      expect(await arrivalsOf(`${path}?biom_pin=lunar-rocket-123456`)).toBe(1);
    }
    expect(await arrivalsOf('/api/v1/biom/process', { method: 'POST', body: formOf(TYPED) })).toBe(1);
    expect(await arrivalsOf('/api/v1/biom/jobs/1')).toBe(2);
  });

  it('writes neither a large upload nor a large answer to disk', async () => {
    const large = Buffer.alloc(32 * MIB);
    const proxy = await proxyTo((request, response) => request.resume().on('end', () => response.end(large)));
    const before = proxy.spoolFoldersChangedAt();
    // With a length, and in chunks.
    for (const body of [large, new Blob([large]).stream()]) {
      const response = await fetch(proxy.url, { method: 'POST', body, duplex: 'half' });
      await sleep(300);
      expect((await response.arrayBuffer()).byteLength).toBe(large.length);
    }
    expect(proxy.spoolFoldersChangedAt()).toEqual(before);
  });
});
