import { afterAll, beforeAll, expect, it } from 'vitest';
import { ERROR_STATUS } from '#biometry';
import { Cluster } from '../support/cluster.js';

let cluster: Cluster;
let document: any;
beforeAll(async () => {
  cluster = await Cluster.start({ workers: 0, pinServices: 0 });
  document = await (await fetch(`${cluster.url}/openapi.json`)).json();
});
afterAll(() => cluster.stop());

it('is the committed document (npm run openapi rewrites it)', async () => {
  await expect(`${JSON.stringify(document, null, 2)}\n`).toMatchFileSnapshot('../../openapi.json');
});

it('shows every error that a route can give', () => {
  const shown = JSON.stringify(document.paths);
  expect(Object.keys(ERROR_STATUS).filter((code) => !shown.includes(`"${code}"`))).toEqual([
    'NOT_FOUND',
    'INTERNAL_ERROR',
  ]);
});

it('serves Swagger UI from this server alone', async () => {
  const response = await fetch(`${cluster.url}/apidocs`);
  const page = await response.text();
  const files = [...page.matchAll(/(?:src|href)=["']([^"']+)/g)].map(([, path]) => new URL(path, response.url));
  expect(response.headers.get('content-security-policy')).toContain("default-src 'self'");
  expect(files.length).toBeGreaterThan(2);
  for (const file of files) {
    expect(file.origin).toBe(cluster.url);
    expect((await fetch(file)).status).toBe(200);
  }
});
