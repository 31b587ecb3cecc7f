import { mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ADMIN, letter, report, startArchive, type Archive, type ArchiveClient } from '../archive/support.js';
import { answer } from '../support/gemini-stand-in.js';
import { SMALL_PDF } from '../support/samples.js';
import { chromiumPath } from './chromium.js';
import { CLINIC_HOST, PHONE, useClinic, type Visitor } from './harness.js';

const PATIENT = 'P-100200 · born 14 Mar 1950';
const MARKUP = '<img src=x onerror=alert(1)>';

// One story: each test goes on with the archive as the one before has left it.
describe.skipIf(!chromiumPath)("the archive's pages", () => {
  const clinic = useClinic((gemini) => gemini.env, { gateways: 0, workers: 0 });
  let archive: Archive;
  let admin: ArchiveClient;
  let inbox: string;
  beforeAll(async () => {
    inbox = await mkdtemp(join(tmpdir(), 'biomapi-inbox-'));
    const noAdmin = { ARCHIVE_ADMIN_USER: '', ARCHIVE_ADMIN_PASSWORD: '' };
    archive = await startArchive(clinic.cluster, {
      ...noAdmin,
      ARCHIVE_INBOX: inbox,
      ARCHIVE_INBOX_SETTLE_SECONDS: '1',
    });
    clinic.origin = archive.url.replace('127.0.0.1', CLINIC_HOST);
  });
  afterAll(() => rm(inbox, { recursive: true }));

  async function submit(user: Visitor, fields: Record<string, string>, button: string): Promise<void> {
    for (const [label, text] of Object.entries(fields)) {
      await user.page
        .getByLabel(new RegExp(`^${label}`))
        .and(user.page.locator('input, textarea'))
        .fill(text);
    }
    await user.button(button).click();
  }

  async function logIn(path: string, options: BrowserContextOptions = {}, username = ADMIN.username): Promise<Visitor> {
    const user = await clinic.visit(path, options, 'form');
    await submit(user, { 'User name': username, Password: ADMIN.password }, 'Log in');
    await user.button('Log out').waitFor();
    return user;
  }

  const open = (user: Visitor, name: string): Promise<void> => user.page.getByRole('link', { name }).last().click();

  async function check(user: Visitor, text: string | RegExp): Promise<void> {
    await user.sees(text);
    await user.checkAccessibility();
  }

  it('makes the first admin for the printed code', async () => {
    const user = await clinic.visit('/', {}, 'form');
    user.expectedFailures = /400/;
    await submit(
      user,
      { 'One-time code': 'guess', 'User name': ADMIN.username, Password: ADMIN.password },
      'Create admin',
    );
    await check(user, 'This is not the code');
    await submit(user, { 'One-time code': /code: ([\w-]+)/.exec(archive.service.log)![1]! }, 'Create admin');
    await user.sees('No documents yet');
    admin = await archive.stranger.logIn(ADMIN);
    expect((await fetch(archive.url)).headers.get('content-security-policy')).toMatch(/^default-src 'none';/);
  });

  it("takes a file from the watched folder, through review, to the patient's chart", async () => {
    await admin.add(await report({ file: 'first.pdf', examined: '2022-05-21', rightAL: '23.25' }));
    const user = await logIn('/');
    await user.sees('Recent documents');
    const dropped = await report({ file: 'follow-up.pdf', born: '1950-03-15', rightAL: '28.45' });
    await writeFile(join(inbox, dropped.name), dropped.bytes);
    await check(user, 'Needs review');
    expect(await readdir(inbox)).toEqual([]);

    await user.goTo('Review');
    await check(user, '1 document waiting');
    await open(user, 'follow-up');
    await user.page.locator('.evidence').first().waitFor();
    await user.number('right_eye.AL').hover();
    await check(user, 'do not all agree with a known patient');
    expect(await user.button('Confirm and file').isDisabled()).toBe(true);

    await user.button('Correct values').click();
    await submit(user, { 'OD AL': '23.45' }, 'Save changes');
    const asked = user.page.waitForEvent('dialog').then(async (dialog) => {
      await dialog.dismiss();
      return dialog.message();
    });
    await user.goTo('Patients');
    expect(await asked).toContain('not saved yet');
    await user.page.getByRole('radio', { name: PATIENT }).check();
    user.expectedFailures = /400/;
    await user.button('Confirm and file').click();
    await check(user, "is not this patient's");
    await user.page.getByLabel('I have checked').check();
    await user.button('Confirm and file').click();
    await user.sees('Reviewed by admin');

    await open(user, PATIENT);
    await check(user, '+0.10 mm a year');
    expect(await user.page.getByRole('img', { name: 'OD Axial length' }).getAttribute('aria-label')).toBe(
      'OD Axial length: AL 23.25 mm on 21 May 2022; AL 23.45 mm on 21 May 2024',
    );
    await user.page.getByRole('tab', { name: 'Table' }).click();
    await check(user, 'Change a year');
    expect(await user.page.getByRole('table', { name: 'OS' }).innerText()).toMatch(
      /21 May 2024\s+23.52\s+43.27\s+44.12/,
    );
    expect(String((await user.download('Export CSV')).bytes)).toMatch(/23\.25[^]*23\.45/);
    expect(user.page.url()).toMatch(/\/#\/patients\/\d+$/);
    expect(await user.page.evaluate(() => localStorage.length + sessionStorage.length)).toBe(0);
  });

  it('uploads, finds, labels, moves, deletes and restores, on a phone in the dark', async () => {
    const user = await logIn('/', { ...PHONE, colorScheme: 'dark' });
    const referral = await letter('referral.pdf', `Referred for cataract ${MARKUP}`);
    await user.choose(referral, referral, { name: 'list.txt', bytes: Buffer.from('milk') });
    await user.sees('Already here');
    await user.sees('File type not supported');
    await user.checkAccessibility();
    await user.button('Replace: referral.pdf').click();
    await expect.poll(() => admin.get('tasks/?status=SUCCESS'), { timeout: 60_000 }).toHaveLength(4);

    await user.goTo('Search');
    await user.field('Words').fill('catar');
    await user.page.locator('option[value="cataract"]').waitFor({ state: 'attached' });
    await submit(user, { Words: 'cataract' }, 'Search');
    await check(user, MARKUP);
    expect(await user.page.locator('mark').allInnerTexts()).toEqual(['cataract']);

    await open(user, 'referral');
    await user.button('Edit details').click();
    await submit(user, { Title: 'Letter', Correspondent: 'Optician', 'New tag': 'urgent' }, 'Save');
    await user.sees('Optician');
    await submit(user, { 'New note': 'Rang back' }, 'Add note');
    await user.button('Delete note').waitFor();
    await user.button('Move').click();
    await user.field('Find a patient').fill('quux');
    await user.sees('Nobody was found');
    await user.field('Find a patient').fill('1002');
    await user.page.getByRole('radio', { name: PATIENT }).check();
    await user.page.getByRole('dialog').getByRole('button', { name: 'Move' }).click();
    await user.page.getByRole('link', { name: PATIENT }).waitFor();
    await check(user, 'urgent');
    expect((await user.download('Download')).bytes).toEqual(Buffer.from(referral.bytes));

    await user.button('Delete').click();
    await user.button('Move to trash').click();
    await check(user, '2 documents');
    await user.button('Restore Letter').click();
    await user.sees('1 document');
    await user.button('Empty trash').click();
    await user.button('Erase').click();
    await user.sees('The trash is empty');
    await user.goTo('Patients');
    await check(user, '1 patient');
    await open(user, PATIENT);
    await check(user, 'Letter');
  });

  it('keeps a file that cannot be read, to be rerun, typed in or called no report', async () => {
    const id = await admin.add({ name: 'damaged.pdf', bytes: Buffer.from('%PDF-1.7 and no more') });
    const user = await logIn('/', PHONE);
    await check(user, 'Kept, not read');
    await user.button('Rerun damaged.pdf').click();
    const waiting = `tasks/?document=${id}&acknowledged=false&status=SUCCESS`;
    await expect.poll(() => admin.get(waiting), { timeout: 60_000 }).toMatchObject([{ type: 'manual_task' }]);

    await user.goTo('Review');
    await user.sees('The file could not be read');
    await open(user, 'damaged');
    await user.button('Type the values').click();
    await submit(user, { 'OS AL': '24,1' }, 'Save changes');
    await check(user, 'First choose whose it is');
    expect(await user.number('left_eye.AL').innerText()).toBe('24.10');
    await user.button('Not a report').click();
    await user.button('File without values').click();
    await user.sees('Reviewed by admin');
    expect(await admin.get(`documents/${id}/`)).toMatchObject({ has_result: false, patient: null, review_reasons: [] });
    await admin.send('DELETE', `documents/${id}/`);
  });

  it('grants a viewer one patient, and offers them nothing that they may not do', async () => {
    const user = await logIn('/#/users');
    await user.button('Add user').click();
    await user.field('Find a patient').fill('P-100200');
    await user.page.getByRole('checkbox', { name: PATIENT }).check();
    await user.checkAccessibility();
    await submit(user, { 'User name': 'nurse', Password: ADMIN.password }, 'Save');
    await check(user, 'viewer, 1 patient');

    const nurse = await logIn('/#/documents/1', {}, 'nurse');
    await nurse.seesResult();
    expect(await nurse.page.locator('.views a').allInnerTexts()).toEqual(['Inbox', 'Search', 'Patients']);
    expect(await nurse.page.locator('.result-head button').allInnerTexts()).toEqual(['Download']);
    await nurse.goTo('nurse');
    await submit(nurse, { 'What it is for': 'phone' }, 'Create token');
    await check(nurse, 'not shown again');
    const byToken = archive.stranger.with({ Authorization: `Token ${await nurse.page.locator('.token').innerText()}` });
    expect((await byToken.get('archive/patients')).count).toBe(1);
    const next = 'another-password';
    await submit(nurse, { 'Current password': ADMIN.password, 'New password': next, Repeat: next }, 'Change password');
    await nurse.sees('You have no tokens');

    await user.button('Edit nurse').click();
    await user.page.getByRole('switch', { name: 'Active' }).uncheck();
    await user.button('Save').click();
    await user.sees('Deactivated');
    nurse.expectedFailures = /401/;
    await nurse.goTo('Patients');
    await nurse.button('Log in').waitFor();

    await user.goTo('Audit');
    await check(user, 'user.change');
  });

  it('files no report while a number is in doubt; shares it, merges its patient and erases them', async () => {
    const { data } = SMALL_PDF.truth;
    const misread = { ...data, right_eye: { ...data.right_eye, AL: 25.17 } };
    clinic.gemini.reply(answer({ data: misread, extra_data: null }));
    await archive.service.restart({ ARCHIVE_ENGINE: 'gemini' });
    const user = await logIn(`/#/review/${await admin.add(SMALL_PDF)}`);
    await check(user, 'First confirm or correct 1 doubted number');
    expect(await user.button('Confirm and file').isDisabled()).toBe(true);
    await user.button('Use 24.87 mm for OD AL').click();
    await user.button('Confirm and file').click();
    expect(await user.share()).toMatch(/^\w+-\w+-\d+$/);
    await user.page.locator('.evidence').first().waitFor();
    await user.checkAccessibility();

    await open(user, data.patient.id!);
    await user.sees('24.87 mm');
    await user.button('Merge').click();
    await user.field('Find a patient').fill('P-100200');
    await user.page.getByRole('radio', { name: PATIENT }).check();
    await user.page.getByRole('dialog').getByRole('button', { name: 'Merge' }).click();
    await user.sees('follow-up');
    await user.button('Erase').click();
    await submit(user, { 'Type the patient': 'P-1' }, 'Erase for good');
    await check(user, 'Nothing was erased');
    await submit(user, { 'Type the patient': 'P-100200' }, 'Erase for good');
    await user.sees('No patients yet');
    expect((await admin.get('documents/')).count).toBe(0);
    await user.button('Log out').click();
    await user.button('Log in').waitFor();
  });
});
