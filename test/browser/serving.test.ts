import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Cluster } from '../support/cluster.js';

const FIRST_LOAD_BYTES = 100_000;

describe('serving the web app', () => {
  let cluster: Cluster;
  beforeAll(async () => void (cluster = await Cluster.start({ workers: 0 })));
  afterAll(() => cluster.stop());
  const get = (path: string, encoding = 'gzip'): Promise<Response> =>
    fetch(cluster.url + path, { headers: { 'Accept-Encoding': encoding } });

  it('keeps the first load, with its typeface, under 100 kB gzipped', async () => {
    const paths = new Set(['/']);
    let bytes = 0;
    for (const path of paths) {
      const body = Buffer.from(await (await get(path)).arrayBuffer());
      bytes += gzipSync(body).length;
      if (path !== '/' && !path.endsWith('.css')) continue;
      for (const [asset] of String(body).matchAll(/\/assets\/[\w.-]+/g)) paths.add(asset);
    }
    expect([...paths].map((path) => path.split('.').pop())).toEqual(expect.arrayContaining(['js', 'css', 'woff2']));
    expect(bytes).toBeLessThan(FIRST_LOAD_BYTES);
  });

  it.each(['/', '/pin/word-word-123456', '/pin/%E0%A4%A'])('sends %s uncached, under a strict policy', async (path) => {
    const { status, headers } = await get(path);
    expect(status).toBe(200);
    expect(Object.fromEntries(headers)).toMatchObject({
      'content-type': 'text/html; charset=utf-8',
      'cache-control': 'no-store',
      'referrer-policy': 'no-referrer',
    });
    expect(headers.get('content-security-policy')).toMatch(/^default-src 'none';/);
    expect(headers.get('content-security-policy')).not.toMatch(/'unsafe-|https?:|\*/);
    expect(cluster.log).not.toContain('word-word');
  });

  it('sends assets compressed as asked, to be kept for good', async () => {
    const [script] = /\/assets\/[\w-]+\.js/.exec(await (await get('/')).text())!;
    const answers = await Promise.all(['gzip, br', 'gzip', 'identity'].map((encoding) => get(script, encoding)));
    expect(answers.map(({ headers }) => headers.get('content-encoding'))).toEqual(['br', 'gzip', null]);
    expect(answers[0]!.headers.get('cache-control')).toContain('immutable');
    expect(new Set(await Promise.all(answers.map((answer) => answer.text()))).size).toBe(1);
  });

  it.each(['missing.js', '..%2Findex.html', '..%2F..%2F..%2Fpackage.json', '%E0%A4%A'])(
    'refuses /assets/%s',
    async (name) => expect([400, 404]).toContain((await get(`/assets/${name}`)).status),
  );
});
