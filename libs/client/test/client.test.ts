import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { inspect } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { BiomApiClient, BiomApiError, type ClientOptions } from '#client';
import { listen } from '#service';
import { Cluster } from '../../../test/support/cluster.js';
import { GeminiStandIn, SILENCE } from '../../../test/support/gemini-stand-in.js';
import { jsonFile, TEXT_PDF, TYPED } from '../../../test/support/samples.js';

let [cluster, gemini, client] = [] as unknown as [Cluster, GeminiStandIn, BiomApiClient];
beforeAll(async () => {
  gemini = await GeminiStandIn.start();
  cluster = await Cluster.start({ env: { GEMINI_BASE_URL: gemini.url } });
  client = new BiomApiClient({ baseUrl: `${cluster.url}/` });
});
afterAll(async () => (gemini?.stop(), await cluster?.stop()));

const used = async (bucket: 'biomjson' | 'retrieve'): Promise<number> => (await client.usage()).engines[bucket].used;

/** `lose` lets the server do the work, and then drops its answer. */
type Mishap = 'lose' | { status: number; headers?: Record<string, string> };

/** A client behind a proxy that has these mishaps, in order, and then works. */
async function behindProxy(
  mishaps: Mishap[],
  options: Partial<ClientOptions> = {},
): Promise<[BiomApiClient, IncomingMessage[]]> {
  const requests: IncomingMessage[] = [];
  const relay = async (request: IncomingMessage, response: ServerResponse): Promise<unknown> => {
    const mishap = mishaps[requests.push(request) - 1];
    const body = await buffer(request);
    if (typeof mishap === 'object') return response.writeHead(mishap.status, mishap.headers).end('<h1>Proxy</h1>');
    const { method, url, headers } = request;
    const answer = await fetch(cluster.url + url, {
      method,
      headers: headers as Record<string, string>,
      body: body.length ? body : null,
    });
    const text = await answer.text();
    return mishap === 'lose' ? response.destroy() : response.writeHead(answer.status).end(text);
  };
  const proxy = createServer((request, response) => void relay(request, response));
  onTestFinished(() => proxy.close().closeAllConnections());
  const port = await listen(proxy, '127.0.0.1', 0, { host: '', port: '' });
  return [new BiomApiClient({ baseUrl: `http://127.0.0.1:${port}`, ...options }), requests];
}

const later = (status: number, seconds: number | string): Mishap => ({
  status,
  headers: { 'Retry-After': String(seconds) },
});

describe('against the server', () => {
  it('reads, shares, retrieves and exports', async () => {
    const result = await client.process(new File([TEXT_PDF.bytes], 'Müller.pdf'), { biompin: true });
    expect(result.data).toMatchObject(TEXT_PDF.truth.data);
    expect(result.metadata.extraction.filename).toBe('Müller.pdf');
    expect(result.biompin?.db_id).toBe((await client.status()).db_id);
    expect(await client.retrieve(`See ${client.baseUrl}/pin/${result.biompin?.pin}.`)).toEqual(result);

    const csv = await client.csv([result, { json_data: result, filename: 'own.json' }]);
    expect(csv.filename).toBe('biometry_export.csv');
    expect(Buffer.from(csv.bytes).toString()).toMatch(/\nbiomapi-\d+-iolmaster700\.json,1,.*\nown\.json,0,/s);
    expect(Buffer.from((await client.export([result], { formats: ['fhir'] })).bytes).toString()).toContain(
      '.fhir.json',
    );
  });

  it('throws the same typed error from a request and from a job', async () => {
    const file = jsonFile({ ...TEXT_PDF.truth.data, right_eye: { AL: 235 } });
    for (const call of ['process', 'runJob'] as const) {
      const error = await client[call](file).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(BiomApiError);
      expect(error).toMatchObject({
        code: 'VALIDATION_ERROR',
        status: 422,
        details: [{ field: expect.stringContaining('AL') }],
      });
    }
  });

  it('cancels the job when aborted', async () => {
    gemini.reply(SILENCE);
    const byok = new BiomApiClient({ baseUrl: cluster.url, geminiKey: 'own-key' });
    const abort = new AbortController();
    const running = byok.runJob(TEXT_PDF, { signal: abort.signal, idempotencyKey: 'once' });
    await expect.poll(() => gemini.calls.length, { timeout: 60_000 }).toBe(1);
    const { id } = await byok.submit(TEXT_PDF, { idempotencyKey: 'once' });
    abort.abort('enough');
    await expect(running).rejects.toBe('enough');
    await expect(byok.waitForJob(id)).rejects.toMatchObject({ code: 'JOB_CANCELLED' });
  });
});

describe('retries', () => {
  it('finish a job at one cost when answers get lost', async () => {
    const before = await used('biomjson');
    const [flaky, requests] = await behindProxy(['lose', { status: 502 }]);
    expect((await flaky.runJob(TYPED)).data).toMatchObject(TEXT_PDF.truth.data);
    expect(requests.map(({ method }) => method)).toEqual(['POST', 'POST', 'POST', 'GET']);
    expect(await used('biomjson')).toBe(before + 1);
  });

  it.each<[string, Mishap]>([
    ['lost', 'lose'],
    ['busy', later(503, 0)],
    ['late', { status: 504 }],
  ])('never repeat a PIN whose answer is %s', async (_, mishap) => {
    const [flaky, requests] = await behindProxy([mishap]);
    await expect(flaky.retrieve('lunar-rocket-731904')).rejects.toThrow(BiomApiError);
    expect(requests).toHaveLength(1);
  });

  it('never repeat a lost /process, which may have made a PIN', async () => {
    const [flaky] = await behindProxy(['lose']);
    await expect(flaky.process(TYPED)).rejects.toMatchObject({ code: 'NETWORK_ERROR', status: null });
  });

  it('wait as long as Retry-After says', async () => {
    const [flaky] = await behindProxy([later(429, 1), later(503, new Date(0).toUTCString())]);
    const [pauses, startedAt] = [[] as number[], performance.now()];
    await flaky.process(TYPED, { onRetry: (_, seconds) => pauses.push(seconds) });
    expect(pauses).toEqual([1, 0]);
    expect(performance.now() - startedAt).toBeGreaterThan(990);
  });

  it('are bounded in length and number, and can be aborted', async () => {
    const [flaky, requests] = await behindProxy([later(429, 3600), later(429, 0), later(429, 0), later(429, 60)], {
      maxRetries: 1,
    });
    await expect(flaky.usage()).rejects.toMatchObject({ status: 429, retryAfterSeconds: 3600 });
    await expect(flaky.usage()).rejects.toMatchObject({ status: 429 });
    const abort = new AbortController();
    await expect(
      flaky.usage({ signal: abort.signal, onRetry: () => setTimeout(() => abort.abort('enough')) }),
    ).rejects.toBe('enough');
    expect(requests).toHaveLength(4);
  });
});

describe('care with keys', () => {
  it("takes neither a redirect nor a proxy's page for an answer", async () => {
    const [flaky, requests] = await behindProxy([
      { status: 307, headers: { Location: '/elsewhere' } },
      { status: 200 },
      { status: 200 },
    ]);
    await expect(flaky.process(TYPED)).rejects.toThrow(/redirect/);
    await expect(flaky.status()).rejects.toMatchObject({ code: 'UNEXPECTED_RESPONSE' });
    await expect(flaky.csv([{ json_data: {} }])).rejects.toMatchObject({ code: 'UNEXPECTED_RESPONSE' });
    expect(requests).toHaveLength(3);
  });

  it('sends the Gemini key only where it can be used', async () => {
    const [watched, requests] = await behindProxy([], { apiKey: 'api', geminiKey: 'own' });
    await watched.status();
    await watched.process(TYPED, { engine: 'local' });
    await watched.process(TYPED);
    expect(requests.map(({ headers }) => headers['x-gemini-api-key'])).toEqual([undefined, undefined, 'own']);
    expect(requests[0]?.headers.authorization).toBe('Bearer api');
  });

  it('shows no key in an error or a log', async () => {
    const careless = new BiomApiClient({ baseUrl: cluster.url, apiKey: 'secret\nline' });
    const error = await careless.status().catch((thrown) => thrown);
    expect(error.code).toBe('INVALID_OPTION');
    expect(inspect([error, careless], { depth: 9 })).not.toContain('secret');
  });

  it.each(['', 'clinic:8000', 'ftp://clinic.example', 'http://user:password@clinic.example'])(
    'refuses the address %j',
    (baseUrl) => expect(() => new BiomApiClient({ baseUrl })).toThrow(/must look like/),
  );
});
