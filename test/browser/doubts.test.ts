import { describe, expect, it } from 'vitest';
import { summarise, warningOf, type BiomResult, type DoubtKind, type FieldCheck } from '#biometry';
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
    expect(body.extra_data.notes).toMatch(/^\[To check\] OD ACD: [a-z ]+ \([\d.]+ or [\d.]+\).*$/);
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

  /** The server's answer, with one doubt of each sort put in. */
  async function withReasons(options = {}): Promise<Visitor> {
    const result: BiomResult = (await new Api(clinic.cluster.url).process(SMALL_PDF, { engine: 'local' })).body;
    const doubted = (kind: DoubtKind, reason: string): FieldCheck<never> => ({
      state: 'unconfirmed',
      page: 1,
      box: null,
      doubts: [{ kind, reason }],
    });
    const { fields } = result.metadata.verification;
    Object.assign(result.data.right_eye, { ACD: null, WTW: null, LT: null });
    fields['right_eye.AL'] = doubted('meaning', 'A note beside it says <b>repeat</b>.');
    fields['right_eye.ACD'] = fields['right_eye.WTW'] = doubted('digits', 'It is printed, but too faint to read.');
    fields['right_eye.LT'] = { ...doubted('eye', 'It may be the other eye’s.'), state: 'conflict', candidates: [4.5] };
    fields['right_eye.K1_magnitude']!.evidence = ['derived_from_radius'];
    const unread = warningOf('VALUE_UNREAD', ['right_eye.ACD', 'right_eye.WTW'], 'Some values could not be read.');
    result.data.exam_date = null;
    result.metadata.verification = summarise(fields, [unread], {
      'patient.id': doubted('digits', 'The id was read once, with nothing to check it against.'),
      exam_date: {
        ...doubted('digits', 'Two readings disagree.'),
        state: 'conflict',
        candidates: ['2024-05-21', '2024-06-21'],
      },
      'left_eye.lens_status': doubted('meaning', 'Only Gemini gave it.'),
    });
    const user = await clinic.visit('/', options);
    await user.page.route('**/biom/process', (route) => route.fulfill({ json: result }), { times: 1 });
    await user.upload(SMALL_PDF);
    return user;
  }

  it('gives the reason for each doubt, even on a phone', async () => {
    const user = await withReasons(PHONE);
    await user.checkAccessibility();
    const text = await user.text();
    for (const part of [
      '1 conflict, 2 unread values, 1 unconfirmed value',
      'says <b>repeat</b>.',
      'the other eye’s',
      'worked out from the radius',
      'The id was read once',
      '21 May 2024 or 21 Jun 2024',
      'Only Gemini gave it.',
    ]) {
      expect(text).toContain(part);
    }
  });

  it('has an unread number typed in or left empty, and keeps the doubt about the id', async () => {
    const user = await withReasons();
    expect(await user.button('Confirm OD ACD').count()).toBe(0);
    await user.button('Leave OD WTW empty').click();
    await user.button('Type in OD ACD').click();
    await user.page.getByRole('dialog').getByText('not read').waitFor();
    await user.page.keyboard.type('3.21');
    await user.button('Save changes').click();
    await user.page.getByRole('dialog').waitFor({ state: 'detached' });
    expect(await user.number('right_eye.ACD').innerText()).toBe('3.21');
    expect(await user.text()).not.toMatch(/not read|could not be read/);

    const colleague = await clinic.visit(`/pin/${await user.share()}`);
    await colleague.sees('The id was read once');
    await colleague.sees('the other eye’s');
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
