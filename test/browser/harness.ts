import { readFile } from 'node:fs/promises';
import axe from 'axe-core';
import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { Cluster, type ClusterOptions, type Env } from '../support/cluster.js';
import { GeminiStandIn } from '../support/gemini-stand-in.js';
import type { TestFile } from '../support/samples.js';
import { chromiumPath } from './chromium.js';

/** Not a loopback name, so pages get no secure context, as on a clinic's network. Chromium maps it to loopback. */
export const CLINIC_HOST = 'clinic.test';

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

/** One person's browser, with storage of its own. */
export class Visitor {
  readonly problems: string[] = [];
  readonly requests: string[] = [];
  /** Chromium logs each failed request as an error, so a test names the statuses that it provokes. */
  expectedFailures: RegExp | null = null;

  constructor(readonly page: Page) {
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => this.problems.push(error.message));
    page.on('console', (message) => {
      if (message.type() === 'error' && !this.expectedFailures?.test(message.text()))
        this.problems.push(message.text());
    });
    page.on('request', (request) => this.requests.push(request.url()));
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  field(name: string): Locator {
    return this.page.getByLabel(name, { exact: true });
  }

  number(path: string): Locator {
    return this.page.locator(`[data-path="${path}"]`);
  }

  goTo(view: string): Promise<void> {
    return this.page.getByRole('link', { name: view, exact: true }).click();
  }

  sees(text: string | RegExp): Promise<void> {
    return this.page.getByText(text).filter({ visible: true }).first().waitFor();
  }

  text(): Promise<string> {
    return this.page.locator('main').innerText();
  }

  sent(route: string): number {
    return this.requests.filter((url) => url.includes(route)).length;
  }

  async choose(...files: TestFile[]): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), this.button(/^Choose.* file/).click()]);
    await chooser.setFiles(files.map(({ name, bytes }) => ({ name, mimeType: '', buffer: Buffer.from(bytes) })));
  }

  async upload(file: TestFile): Promise<void> {
    await this.choose(file);
    await this.seesResult();
  }

  seesResult(): Promise<void> {
    return this.page.getByRole('table', { name: 'Biometry' }).waitFor();
  }

  async share(): Promise<string> {
    await this.button('Share').click();
    return this.page.locator('.pin').innerText();
  }

  async download(button: string): Promise<{ name: string; bytes: Buffer }> {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.button(button).click()]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  /** Pastes into a box of the test's own, since such a page cannot read the clipboard. */
  async clipboard(): Promise<string> {
    await this.page.bringToFront();
    const box = await this.page.evaluateHandle(() => document.body.appendChild(document.createElement('textarea')));
    await box.press('ControlOrMeta+V');
    return box.evaluate((element) => (element.remove(), element.value));
  }

  /** Nothing that axe finds serious, and nothing wider than the screen. */
  async checkAccessibility(): Promise<void> {
    if (await this.page.evaluate('!window.axe')) await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate<axe.AxeResults>('axe.run({ resultTypes: ["violations"] })');
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
    const width = await this.page.evaluate(() => document.documentElement.scrollWidth);
    expect(width).toBeLessThanOrEqual(this.page.viewportSize()!.width);
  }
}

export interface Clinic {
  cluster: Cluster;
  gemini: GeminiStandIn;
  origin: string;
  /** Waits until the page shows something that matches `ready`. */
  visit(path?: string, options?: BrowserContextOptions, ready?: string): Promise<Visitor>;
}

/** Real services and a real browser for one suite. Each test also fails on a console error or a call to another host. */
export function useClinic(
  settings: (gemini: GeminiStandIn) => Env = () => ({}),
  services: ClusterOptions = {},
): Clinic {
  let browser: Browser;
  const visitors: Visitor[] = [];
  const clinic = {
    async visit(path = '/', options = {}, ready = '.server-state:not(.connecting)') {
      const context = await browser.newContext({ viewport: { width: 1360, height: 900 }, ...options });
      const visitor = new Visitor(await context.newPage());
      visitors.push(visitor);
      await visitor.page.goto(new URL(path, clinic.origin).href);
      await visitor.page.locator(ready).waitFor();
      return visitor;
    },
  } as Clinic;

  beforeAll(async () => {
    clinic.gemini = await GeminiStandIn.start();
    const args = [`--host-resolver-rules=MAP ${CLINIC_HOST} 127.0.0.1, MAP * ~NOTFOUND`, '--no-proxy-server'];
    browser = await chromium.launch({ executablePath: chromiumPath, args });
    clinic.cluster = await Cluster.start({
      ...services,
      env: { GEMINI_BASE_URL: clinic.gemini.url, ...settings(clinic.gemini) },
    });
    // A suite without a gateway sets its own.
    clinic.origin = clinic.cluster.gateways[0]?.url.replace('127.0.0.1', CLINIC_HOST) ?? '';
  });
  afterEach(async () => {
    const ended = visitors.splice(0);
    await Promise.all(ended.map(({ page }) => page.context().close()));
    expect(ended.flatMap(({ problems }) => problems)).toEqual([]);
    expect(ended.flatMap(({ requests }) => requests).filter((url) => !url.includes(clinic.origin))).toEqual([]);
  });
  afterAll(async () => {
    clinic.gemini?.stop();
    await Promise.all([browser?.close(), clinic.cluster?.stop()]);
  });
  return clinic;
}
