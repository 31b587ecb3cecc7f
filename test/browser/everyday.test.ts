import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { pinContext } from '#client';
import { Api } from '../support/api.js';
import { jsonFile, SMALL_PDF, TEXT_PDF, TYPED } from '../support/samples.js';
import { scratchFolder } from '../support/stores.js';
import { chromiumPath } from './chromium.js';
import { PHONE, useClinic } from './harness.js';

const API_KEY = `biom_${'k'.repeat(43)}`;
const BROKEN = { name: 'broken.pdf', bytes: Buffer.from('%PDF-1.7 and no more') };
const { right_eye: OD } = TEXT_PDF.truth.data;
const typed = (patient: object): ReturnType<typeof jsonFile> =>
  jsonFile({ ...SMALL_PDF.truth.data, patient }, 'typed.json');

describe.skipIf(!chromiumPath)('the web app on a server with no Gemini key', () => {
  const clinic = useClinic(() => ({ API_KEYS_JSON: JSON.stringify({ [API_KEY]: { user_id: 'clinic-a' } }) }));
  const shared = async (file = TYPED): Promise<string> =>
    (await new Api(clinic.cluster.url).process(file, { biompin: 'true' })).body.biompin.pin;

  it('reads a sample, shares nothing unasked, and gives it as JSON', async () => {
    const user = await clinic.visit();
    expect(await user.page.evaluate('isSecureContext')).toBe(false);
    await user.sees('Files stay on this server');
    await user.button('IOLMaster 700 PDF').click();
    expect(await user.number('right_eye.AL').innerText()).toBe(OD.AL!.toFixed(2));
    await user.sees('Local and typed 1 / 300');

    const saved = JSON.parse(String((await user.download('Download JSON')).bytes));
    expect(saved).toMatchObject({ data: TEXT_PDF.truth.data, biompin: null });
    await user.page.getByRole('tab', { name: 'Metadata' }).click();
    await user.sees('iolmaster-700');
    await user.page.emulateMedia({ media: 'print' });
    expect(await user.text()).toMatch(/Needs review[^]*Axial length/);
    expect(await user.button('Edit').isVisible()).toBe(false);
  });

  it.each(['drop', 'paste'])('takes a file by %s', async (gesture) => {
    const user = await clinic.visit();
    await user.page.evaluate(
      ([type, text]) => {
        const data = new DataTransfer();
        data.items.add(new File([text], 'typed.json'));
        const drop = new DragEvent(type, { dataTransfer: data });
        dispatchEvent(type === 'drop' ? drop : new ClipboardEvent(type, { clipboardData: data }));
      },
      [gesture, String(TYPED.bytes)] as const,
    );
    expect(await user.number('right_eye.CCT').innerText()).toBe(String(OD.CCT));
  });

  it('shares by a link that opens afresh, and again from the history', async () => {
    const user = await clinic.visit();
    await user.page.getByRole('switch', { name: 'Share' }).check();
    await user.upload(TYPED);
    await user.button('Copy link').click();
    const [link, pin] = [await user.clipboard(), await user.page.locator('.pin').innerText()];
    expect(link).toBe(`${clinic.origin}/pin/${pin}`);

    const colleague = await clinic.visit(link);
    expect(await colleague.number('right_eye.AL').innerText()).toBe(OD.AL!.toFixed(2));
    await colleague.page.reload();
    await colleague.seesResult();
    await colleague.goTo('History');
    await colleague.field('Search history').fill('nobody');
    await colleague.sees('Nothing matches');
    await colleague.field('Search history').fill(TEXT_PDF.truth.data.patient.id!);
    await colleague.page.getByText(pin).click();
    await colleague.seesResult();
    expect(colleague.sent('/retrieve')).toBe(3);
  });

  it('drops expired history entries, and those of another database', async () => {
    const { db_id } = await new Api(clinic.cluster.url).status();
    const entries = [
      { pin: 'still-good-111111', db_id, expires_at: '2999-01-01T00:00:00Z' },
      { pin: 'long-gone-222222', db_id, expires_at: '2020-01-01T00:00:00Z' },
      { pin: 'other-server-333333', db_id: 'another', expires_at: '2999-01-01T00:00:00Z' },
    ];
    const localStorage = [{ name: 'biompin_history', value: JSON.stringify(entries) }];
    const storageState = { cookies: [], origins: [{ origin: clinic.origin, localStorage }] };
    const user = await clinic.visit('/#history', { storageState });
    expect(await user.page.locator('.entry-pin').allInnerTexts()).toEqual(['still-good-111111']);
    await expect.poll(() => user.page.evaluate('JSON.parse(localStorage.biompin_history).length')).toBe(1);
  });

  it('spends one try on a wrong link, whatever is reloaded or pressed', async () => {
    const pin = await shared();
    const wrong = pin.replace(/\d$/, (digit) => String((Number(digit) + 1) % 10));
    const user = await clinic.visit();
    user.expectedFailures = /404/;
    await user.page.goto(`${clinic.origin}/pin/${wrong}`);
    await user.page.getByRole('alert').waitFor();
    await user.button('Open').click();
    await user.sees('was not sent again');
    await user.page.reload();
    await user.sees('Three wrong tries destroy the share');
    expect(user.sent('/retrieve')).toBe(1);

    await user.field('PIN or link').fill(pin.toUpperCase().replaceAll('-', ' '));
    await user.page.keyboard.press('Enter');
    await user.seesResult();
  });

  it('fills a blank from #biomctx, and shows the text of a file as text', async () => {
    const id = '<img src=x onerror=alert(1)>';
    const link = pinContext.buildUrl(await shared(typed({ id })), { patientName: 'Jane Doe', patientId: 'other' });
    const user = await clinic.visit(link);
    await user.sees(id);
    expect(await user.page.locator('h1 bdi').innerText()).toBe('JD');
    expect(user.page.url()).not.toContain('biomctx');
  });

  it('transcribes by keyboard, with decimal commas, and refuses a value out of range', async () => {
    const user = await clinic.visit('/#transcribe');
    await user.field('Initials').fill('Ana Maria Silva');
    await user.field('OD AL').focus();
    await user.page.keyboard.type('234,5\n3,1\n43,125\n');
    await user.page.keyboard.press('Control+Enter');
    await user.sees('Must be 14–40 mm');
    expect(user.sent('/process')).toBe(0);

    await user.goTo('History');
    await user.page.goBack();
    await user.field('OD AL').fill('23,45');
    await user.page.keyboard.press('Control+Enter');
    await user.seesResult();
    expect(await user.number('right_eye.K1_magnitude').innerText()).toBe('43.125');
    const { data } = JSON.parse(String((await user.download('Download JSON')).bytes));
    expect(data).toMatchObject({ patient: { name: 'AMS' }, right_eye: { AL: 23.45, ACD: 3.1, K1_magnitude: 43.125 } });
  });

  it('reads a folder as jobs, puts doubts first, retries, and exports', async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'monday'));
    for (const { name, bytes } of [SMALL_PDF, TEXT_PDF, BROKEN, { name: 'Thumbs.db', bytes: 'x' }]) {
      writeFileSync(join(folder, 'monday', name), bytes);
    }
    const user = await clinic.visit('/#batch');
    await user.page.locator('[webkitdirectory]').setInputFiles(folder);
    await user.sees('2 of 3 read · 1 to review · 1 failed');
    await user.sees('Passed over 1 file');
    expect(await user.page.locator('.entry b').allInnerTexts()).toEqual([TEXT_PDF.name, BROKEN.name, SMALL_PDF.name]);
    await Promise.all([user.page.waitForResponse('**/jobs'), user.button('Retry broken.pdf').click()]);
    await user.sees('1 failed');

    await user.page.getByText(SMALL_PDF.name).click();
    await user.button('Edit').click();
    await user.field('Patient ID').fill('edited-id');
    await user.button('Save changes').click();
    await user.button('Back to batch').click();
    const zip = unzipSync((await user.download('Export as ZIP')).bytes);
    const csv = strFromU8(Object.entries(zip).find(([name]) => name.endsWith('.csv'))![1]);
    expect(Object.keys(zip)).toHaveLength(3);
    expect(csv).toContain(`${TEXT_PDF.name} (needs review),1,`);
    expect(csv).toMatch(/iolmaster-500\.pdf,1,.*,edited-id,/);
    rmSync(folder, { recursive: true });
  });

  it('explains a refused file and a server that is down, and recovers', async () => {
    const user = await clinic.visit();
    user.expectedFailures = /400|ERR_CONNECTION/;
    await user.choose({ name: 'letter.pdf', bytes: Buffer.from('PK') });
    await user.sees('is not a kind of file that can be read');
    expect(user.sent('/process')).toBe(0);
    await user.choose(BROKEN);
    await user.sees((await new Api(clinic.cluster.url).process(BROKEN)).body.error.message);

    const [gateway] = clinic.cluster.gateways;
    await gateway!.stop();
    await user.choose(TYPED);
    await user.sees('Server not reachable').finally(() => gateway!.start());
    await user.button('Try again').click();
    await user.seesResult();
  });

  it('keeps only a key that the server knows', async () => {
    const user = await clinic.visit();
    await user.button('Keys').click();
    await user.page.getByLabel('BiomAPI key').fill('biom_wrong');
    await user.button('Check and save').click();
    await user.sees('does not know that BiomAPI key');
    await user.page.getByLabel('BiomAPI key').fill(` ${API_KEY} `);
    await user.page.getByLabel('Gemini key').fill('a-fake-key-of-my-own');
    await user.button('Check and save').click();
    await user.sees('Signed in as clinic-a');
    await user.page.reload();
    await user.sees('Local and typed 0 / 3000');
    await user.sees('Gemini reads them, with your key');
  });

  it('copies the values for the ESCRS calculator, and never gives it the PIN', async () => {
    const user = await clinic.visit(`/pin/${await shared()}`);
    const link = user.page.getByRole('link', { name: 'ESCRS calculator' });
    expect(await link.getAttribute('href')).toBe('https://iolcalculator.escrs.org/');
    await link.evaluate((element) => element.addEventListener('click', (event) => event.preventDefault()));
    await link.click();
    await user.sees('Values copied');
    expect(await user.clipboard()).toContain(`OD (right eye)\nAL\t${OD.AL!.toFixed(2)}\n`);
  });

  it.each([
    ['a desk, light', { colorScheme: 'light' }],
    ['a phone, dark', { ...PHONE, colorScheme: 'dark' }],
  ] as const)('has no serious accessibility finding on %s', async (_, options) => {
    const user = await clinic.visit('/', options);
    await user.checkAccessibility();
    await user.choose(TYPED, SMALL_PDF, BROKEN);
    await user.sees('2 of 3 read · 1 to review · 1 failed');
    await user.checkAccessibility();
    await user.page.getByText(SMALL_PDF.name).click();
    await user.share();
    await user.number('right_eye.AL').click();
    await user.page.getByRole('img', { name: 'enlarged' }).waitFor();
    await user.checkAccessibility();
    for (const view of ['BiomPIN', 'Transcribe', 'History']) {
      await user.goTo(view);
      await user.checkAccessibility();
    }
    await user.button('Keys').click();
    await user.checkAccessibility();
  });
});
