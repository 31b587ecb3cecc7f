import { describe, expect, it } from 'vitest';
import { Api } from '../support/api.js';
import { answer } from '../support/gemini-stand-in.js';
import { SMALL_PDF } from '../support/samples.js';
import { chromiumPath } from './chromium.js';
import { PHONE, useClinic, type Visitor } from './harness.js';

const { right_eye: OD } = SMALL_PDF.truth.data;
const [MISREAD_AL, MISREAD_ACD] = [Number((OD.AL! + 0.3).toFixed(2)), Number((OD.ACD! + 0.3).toFixed(2))];

describe.skipIf(!chromiumPath)('the web app on a server with a Gemini key', () => {
  const clinic = useClinic((gemini) => ({ ...gemini.env, CALCULATOR_URL: 'http://calculator.test/?pin={pin}' }));

  /** Gemini misreads two numbers. */
  async function withConflicts(options = {}): Promise<Visitor> {
    const { data } = SMALL_PDF.truth;
    const misread = { ...data, patient: {}, right_eye: { ...OD, AL: MISREAD_AL, ACD: MISREAD_ACD } };
    clinic.gemini.reply(answer({ data: misread, extra_data: null }));
    const user = await clinic.visit('/', options);
    await user.sees('PDFs and pictures go to Google');
    await user.upload(SMALL_PDF);
    await user.sees('2 conflicts');
    return user;
  }

  it('sends nothing to Gemini once told to keep files on the server', async () => {
    clinic.gemini.reply(answer(SMALL_PDF.truth));
    const user = await clinic.visit();
    await user.page.getByRole('switch', { name: 'Keep on this server' }).check();
    await user.page.reload();
    await user.sees('Keep on this server');
    await user.sees('Files stay on this server');
    await user.upload(SMALL_PDF);
    expect(clinic.gemini.calls).toHaveLength(0);
  });

  it('settles a conflict with one click, and keeps the other for whoever gets the result', async () => {
    const user = await withConflicts();
    await user.checkAccessibility();
    await user.button(`Use ${MISREAD_AL.toFixed(2)} mm for OD AL`).click();
    await user.sees('1 conflict');
    expect(await user.number('right_eye.AL').innerText()).toBe(MISREAD_AL.toFixed(2));

    const download = await user.download('Download JSON');
    const { metadata } = JSON.parse(String(download.bytes));
    expect(metadata.extraction.method).toBe('BiomDIRECT');
    expect(metadata.verification.fields).not.toHaveProperty(['right_eye.AL']);
    expect(metadata.verification).toMatchObject({
      status: 'review',
      fields: { 'right_eye.ACD': { state: 'conflict' } },
    });

    const pin = await user.share();
    const { body } = await new Api(clinic.cluster.url).retrieve(pin);
    expect(body.extra_data.notes).toMatch(/^\[To check\] OD ACD: readings disagree \([\d.]+ or [\d.]+\)$/);
    const calculator = user.page.getByRole('link', { name: 'Open calculator' });
    expect(await calculator.getAttribute('href')).toBe(`http://calculator.test/?pin=${pin}`);

    const colleague = await clinic.visit(`/pin/${pin}`);
    await colleague.sees('1 conflict');
    await colleague.goTo('Upload');
    await colleague.upload(download);
    await colleague.button(`Use ${OD.ACD!.toFixed(2)} mm for OD ACD`).click();
    await colleague.sees('set by you');
    expect(await colleague.text()).not.toContain('conflict');
  });

  it('guards an edit, and does not show the earlier PIN with the new values', async () => {
    const user = await withConflicts({ ...PHONE, colorScheme: 'dark' });
    const earlierPin = await user.share();
    await user.checkAccessibility();
    await user.button('Edit').click();
    await user.field('OD CCT').fill('555');
    await user.checkAccessibility();
    await user.page.keyboard.press('Escape');
    await user.button('Keep editing').click();
    await user.button('Cancel').click();
    await user.button('Discard').click();
    expect(await user.number('right_eye.CCT').innerText()).not.toBe('555');

    await user.button('Edit').click();
    await user.field('OS LT').fill('4,44');
    await user.button('Save changes').click();
    await user.sees('The earlier BiomPIN still opens the old values');
    expect(await user.number('left_eye.LT').innerText()).toBe('4.44');
    expect(await user.text()).toContain('2 conflicts');
    expect(await user.page.content()).not.toContain(earlierPin);
    expect(String((await user.download('Download JSON')).bytes)).not.toContain(earlierPin);

    await user.goTo('History');
    await user.page.getByText('Edited since').click();
    await user.sees('These are the old values');
  });
});
