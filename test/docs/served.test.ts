import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import axe from 'axe-core';
import { chromium, type Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { PACKAGE_ROOT } from '#settings';
import { readManual } from '../../apps/gateway/src/manual/pages.js';
import { Cluster } from '../support/cluster.js';

const CHROMIUM = process.env.CHROMIUM_PATH ?? '/usr/bin/chromium';
if (!existsSync(CHROMIUM)) {
  if (process.env.TEST_REQUIRE_BROWSER) throw new Error(`TEST_REQUIRE_BROWSER is set, but there is no ${CHROMIUM}.`);
  console.warn('SKIPPED: the manual in a browser. Install Chromium, or set CHROMIUM_PATH.');
}

const { pages, sections } = readManual(join(PACKAGE_ROOT, 'docs'));
const listed = sections.flatMap((section) => section.pages);
const paths = ['/docs/', ...pages.map(({ name }) => `/docs/${name}`)];

let cluster: Cluster;
beforeAll(async () => void (cluster = await Cluster.start({ workers: 0, pinServices: 0 })));
afterAll(() => cluster?.stop());

const get = (path: string): Promise<Response> => fetch(cluster.url + path);
const textAt = async (path: string): Promise<string> => (await get(path)).text();

describe('the served manual', () => {
  it('has every page, link and image, under a strict policy', async () => {
    const targets = new Set<string>();
    for (const path of paths) {
      const response = await get(path);
      expect(response.status, path).toBe(200);
      expect(response.headers.get('content-security-policy')).toMatch(
        /^default-src 'none'; style-src 'self'; img-src 'self';/,
      );
      for (const [, attribute, value] of (await response.text()).matchAll(/ (href|src)="([^"]*)"/g)) {
        const url = new URL(value!, cluster.url + path);
        if (url.origin === cluster.url) targets.add(url.pathname);
        else expect(attribute, `${path} loads ${value}`).toBe('href');
      }
    }
    expect(targets).toContain('/docs/manual.css');
    for (const target of targets) expect((await get(target)).status, target).toBe(200);
  });

  it('adds the closing slash, and has nothing but the manual', async () => {
    expect((await get('/docs')).url).toBe(`${cluster.url}/docs/`);
    for (const path of ['/docs/nothing', '/docs/..%2fpackage.json', '/docs/images/%zz', '/llms-x.txt']) {
      expect((await get(path)).status, path).toBe(404);
    }
  });

  it('gives language models an index, a digest and the whole', async () => {
    const [index, small, full] = await Promise.all([
      textAt('/llms.txt'),
      textAt('/llms-small.txt'),
      textAt('/llms-full.txt'),
    ]);
    for (const { name, title, markdown } of listed) {
      expect(index).toContain(`- [${title}](/docs/${name}.md): `);
      expect(await textAt(`/docs/${name}.md`)).toBe(markdown);
      expect(small).toContain(`\n## ${title}\n`);
      for (const heading of markdown.match(/^#+ .*$/gm)!) expect(full).toContain(heading);
    }
    expect(full).toContain('](/docs/result-fields.md)');
    expect(small.length).toBeLessThan(full.length / 2);
  });

  it('stays out of the OpenAPI document', async () => {
    const routes = Object.keys(JSON.parse(await textAt('/openapi.json')).paths);
    expect(routes.filter((route) => /^\/(docs|llms|static)/.test(route))).toEqual([]);
  });
});

describe('the browser script', () => {
  it('is the same under any version, and is also a CommonJS module', async () => {
    const script = await textAt('/static/js/biompin-sdk.js');
    expect(await textAt('/static/v2.0.11/js/biompin-sdk.js')).toBe(script);
    const exports = {};
    runInNewContext(script, { exports, module: { exports } });
    expect(Object.keys(exports).sort()).toEqual(['context', 'history']);
  });
});

describe.skipIf(!existsSync(CHROMIUM))('in Chromium', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await chromium.launch({ executablePath: CHROMIUM })));
  afterAll(() => browser?.close());

  it.each([
    { width: 360, colorScheme: 'dark' },
    { width: 1280, colorScheme: 'light' },
  ] as const)('the manual fits $width px, and is accessible in $colorScheme', async ({ width, colorScheme }) => {
    const page = await browser.newPage({ viewport: { width, height: 800 }, colorScheme });
    const errors: string[] = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    for (const path of paths) {
      await page.goto(cluster.url + path);
      expect(await page.evaluate('document.documentElement.scrollWidth'), path).toBeLessThanOrEqual(width);
    }
    expect(errors).toEqual([]);
    // All pages share one layout, and these two use every part of it.
    for (const path of ['/docs/', '/docs/command-line']) {
      await page.goto(cluster.url + path);
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate<axe.AxeResults>('axe.run({ preload: false })');
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`)).toEqual([]);
    }
  });

  it('the script keeps PINs in localStorage, and reads the address bar', async () => {
    const page = await browser.newPage();
    await page.goto(
      `${cluster.url}/api/v1/status#biomctx=eyJ2IjoxLCJwYXRpZW50X25hbWUiOiJKRCIsInBhdGllbnRfaWQiOiIxMjM0NSJ9`,
    );
    await page.addScriptTag({ url: '/static/js/biompin-sdk.js' });
    await page.evaluate(
      "BiomPinSDK.history.create().add({ pin: 'a-b-123456', ...BiomPinSDK.context.decodeFromLocation() })",
    );
    expect(await page.evaluate('JSON.parse(localStorage.biompin_history)')).toMatchObject([
      { pin: 'a-b-123456', patient_name: 'JD', patient_id: '12345' },
    ]);
  });
});
