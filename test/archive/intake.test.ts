import { appendFileSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import sharp from 'sharp';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { Task } from '#archive-api';
import { times } from '../support/api.js';
import { LENSTAR_FILE, LENSTAR_XML, PASSWORD, PENTACAM_INI } from '../support/device-exports.js';
import { dumpStores } from '../support/dump.js';
import { answer, GeminiStandIn, INVALID_KEY, quotaError, SILENCE } from '../support/gemini-stand-in.js';
import { SCAN, SMALL_PDF } from '../support/samples.js';
import { scratchFolder } from '../support/stores.js';
import { eventually } from '../support/suite.js';
import { letter, report, useArchive } from './support.js';

const inbox = scratchFolder();
const gemini = await GeminiStandIn.start();
const t = useArchive({ ...gemini.env, ARCHIVE_INBOX: inbox, ARCHIVE_INBOX_SETTLE_SECONDS: '0.5' });
afterAll(() => {
  gemini.stop();
  rmSync(inbox, { recursive: true });
});

const someLetter = (name: string): ReturnType<typeof letter> =>
  letter(name, `This is the letter that is called ${name}.`);
const named = async (name: string): Promise<number[]> =>
  (await t.admin.get(`documents/?original_filename__iexact=${name}`)).all;
const lastTask = async (document: number): Promise<Task> => (await t.admin.get(`tasks/?document=${document}`))[0];
const endsOf = ({ stages }: Task): string[] =>
  stages.filter(({ status }) => status !== 'started').map(({ stage, status }) => `${stage} ${status}`);

describe('uploads', () => {
  it('reads a scan through every stage, and sends nothing to Gemini though there is a key', async () => {
    const id = await t.admin.add(SCAN);
    expect(endsOf(await lastTask(id)).slice(0, 3)).toEqual([
      'text completed',
      'thumbnail completed',
      'biometry completed',
    ]);
    const { result } = await t.admin.get(`archive/documents/${id}/biometry`);
    expect(result.data.right_eye.AL).toBe(SCAN.truth.data.right_eye.AL);
    expect((await t.admin.get('documents/?query=ACD')).all).toEqual([id]);
    expect([...gemini.calls, ...gemini.keyChecks]).toEqual([]);
  });

  it("reads and files a device's export, and keeps it without its log-in", async () => {
    const id = await t.admin.add({ ...LENSTAR_FILE, name: '1.2.3.4' });
    const document = await t.admin.get(`documents/${id}/`);
    expect(document).toMatchObject({ title: '1.2.3.4', mime_type: 'text/plain', content: '', review_reasons: [] });
    expect((await t.admin.get(`archive/documents/${id}/biometry`)).result.data.left_eye.AL).toBe(23.61);
    const kept = String(await t.admin.get(`documents/${id}/download/`));
    expect(kept).toBe(LENSTAR_XML.replace(PASSWORD, '').replace('frontdesk', ''));
    expect((await t.admin.upload([LENSTAR_FILE]))[0]).toMatchObject({ status: 'duplicate', document: id });
  });

  it('takes many files, and one that is refused does not stop the others', async () => {
    const [empty, program] = [Buffer.alloc(0), Buffer.from('MZ')];
    const files = [
      { name: 'empty.pdf', bytes: empty },
      await someLetter('kept.pdf'),
      { name: 'a.exe', bytes: program },
    ];
    expect((await t.admin.upload(files)).map(({ status }) => status)).toEqual(['refused', 'stored', 'refused']);
  });

  it('keeps a file that cannot be opened, byte for byte and encrypted, for review', async () => {
    for (const start of ['%PDF-1.7\n', '<script>']) {
      const bytes = Buffer.from(`${start} plainly-visible-marker \0\xff`, 'latin1');
      const id = await t.admin.add({ name: 'broken.pdf', bytes });
      expect((await t.admin.get(`documents/${id}/`)).review_reasons).toEqual(['unreadable']);
      expect((await lastTask(id)).stages).toContainEqual(
        expect.objectContaining({ status: 'failed', message: expect.any(String) }),
      );
      expect(await t.admin.get(`documents/${id}/download/`)).toEqual(bytes);
      expect(String(await t.admin.get(`documents/${id}/thumb/`))).toContain('WEBP');
    }
    expect(await dumpStores(t.cluster)).not.toMatch(/plainly-visible-marker|%PDF|WEBP/);
  });

  it('asks about a duplicate, replaces it, or keeps both', async () => {
    const file = await someLetter('twice.pdf');
    const outcomes = (await times(4, () => t.admin.upload([file]))).flat();
    expect(outcomes.map(({ status }) => status).sort()).toEqual(['duplicate', 'duplicate', 'duplicate', 'stored']);
    const [first] = await named(file.name);
    const second = await t.admin.add(file, { conflict: 'replace' });
    expect([await named(file.name), (await t.admin.get('trash/')).all]).toEqual([[second], [first]]);
    await t.admin.add(file, { conflict: 'keep_both' });
    expect(await named(file.name)).toHaveLength(2);
  });

  it("keeps a person's correction through a rerun and a replacement", async () => {
    const file = await report();
    const id = await t.admin.add(file);
    const { data } = (await t.admin.get(`archive/documents/${id}/biometry`)).result;
    await t.admin.post(`archive/documents/${id}/review`, {
      measurements: { data: { ...data, right_eye: { ...data.right_eye, AL: 23.54 } } },
    });
    await t.admin.post(`archive/documents/${id}/rerun`);
    expect((await t.admin.finished((await lastTask(id)).task_id)).type).toBe('manual_task');
    const replacement = await t.admin.add(file, { conflict: 'replace' });
    const { patient } = await t.admin.get(`documents/${replacement}/`);
    expect((await t.admin.get(`archive/patients/${patient.id}`)).chart.right_eye.AL.points).toEqual([
      { date: '2024-05-21', value: 23.54, document: replacement },
    ]);
  });
});

describe('the watched folder', () => {
  /** Once a later file has been taken, the earlier ones have been looked at and judged. */
  async function passOnce(name: string): Promise<void> {
    writeFileSync(join(inbox, name), (await someLetter(name)).bytes);
    await eventually(() => expect(existsSync(join(inbox, name))).toBe(false));
    expect(await named(name)).toHaveLength(1);
  }

  async function expectStored(name: string, bytes: Uint8Array): Promise<void> {
    await eventually(() => expect(existsSync(join(inbox, name))).toBe(false));
    expect(await t.admin.get(`documents/${(await named(name)).join()}/download/`)).toEqual(Buffer.from(bytes));
  }

  it.each(['slow.pdf', 'slow.tif'])('waits for a writer who pauses before the end of %s', async (name) => {
    const picture = sharp({ create: { width: 64, height: 64, channels: 3, background: 'white' } });
    const bytes = name.endsWith('pdf')
      ? (await someLetter(name)).bytes
      : await picture.tiff({ compression: 'none' }).toBuffer();
    writeFileSync(join(inbox, name), bytes.subarray(0, 300));
    await passOnce(`after-${name}.pdf`);
    expect(await named(name)).toEqual([]);
    appendFileSync(join(inbox, name), bytes.subarray(300));
    await expectStored(name, bytes);
  });

  it('takes an export with no extension once its last line is whole', async () => {
    const bytes = Buffer.from(PENTACAM_INI, 'latin1');
    const cut = bytes.indexOf('.452');
    writeFileSync(join(inbox, 'pentacam'), bytes.subarray(0, cut));
    await passOnce('after-pentacam.pdf');
    appendFileSync(join(inbox, 'pentacam'), bytes.subarray(cut));
    await expectStored('pentacam', bytes);
  });

  it.runIf(process.platform === 'linux')(
    'waits for a writer who has the file open, though it looks whole',
    async () => {
      const { name, bytes } = await someLetter('open.pdf');
      const file = await open(join(inbox, name), 'w');
      await file.write(bytes);
      await passOnce('after-open.pdf');
      await file.write('\n');
      await file.close();
      await expectStored(name, Buffer.concat([bytes, Buffer.from('\n')]));
    },
  );

  it('looks in subfolders, leaves links and partial downloads, and files a duplicate once', async () => {
    const { bytes } = await someLetter('left.pdf');
    writeFileSync(join(inbox, 'left.pdf.part'), bytes);
    symlinkSync(join(inbox, 'left.pdf.part'), join(inbox, 'link.pdf'));
    mkdirSync(join(inbox, 'device'));
    for (const name of ['one.pdf', 'two.pdf'])
      writeFileSync(join(inbox, 'device', name), (await someLetter('same')).bytes);
    await eventually(() =>
      expect(['one.pdf', 'two.pdf'].some((name) => existsSync(join(inbox, 'device', name)))).toBe(false),
    );
    expect([...(await named('one.pdf')), ...(await named('two.pdf'))]).toHaveLength(1);
    expect((await t.admin.get('tasks/?status=FAILURE'))[0].result).toContain('duplicate');
    expect([existsSync(join(inbox, 'link.pdf')), await named('link.pdf')]).toEqual([true, []]);
  });
});

describe('with ARCHIVE_ENGINE=gemini', () => {
  beforeAll(() => t.service.restart({ ARCHIVE_ENGINE: 'gemini' }));
  const resultOf = async (id: number): Promise<any> => (await t.admin.get(`archive/documents/${id}/biometry`)).result;

  it('sends a report, and no other document', async () => {
    gemini.reply(answer(SMALL_PDF.truth));
    await t.admin.add(await someLetter('private.pdf'));
    expect(gemini.calls).toHaveLength(0);
    expect((await resultOf(await t.admin.add(SMALL_PDF))).metadata.extraction.method).toBe('BiomAI');
    expect(gemini.calls).toHaveLength(1);
  });

  it("pauses the server's key for every process after a 429, and then tries again", async () => {
    gemini.reply(quotaError('2s', 'RequestsPerMinute'), answer(SMALL_PDF.truth));
    const first = t.admin.add(await report({ id: 'C-0', born: '1944-04-22' }));
    await eventually(() => expect(gemini.calls).toHaveLength(1));
    const second = t.admin.add(await report({ id: 'C-1', born: '1944-04-23' }));
    for (const id of await Promise.all([first, second])) {
      expect((await resultOf(id)).metadata.extraction.method).toBe('BiomAI');
    }
    const [refused, ...later] = gemini.calls.map(({ at }) => at);
    expect(Math.min(...later) - refused!).toBeGreaterThanOrEqual(2000);
  });

  it('cancels a reading and keeps the file; a rerun reads it locally if Gemini fails', async () => {
    gemini.reply(SILENCE);
    const [{ document }] = (await t.admin.upload([await report({ id: 'C-2', born: '1944-04-24' })])) as any;
    await eventually(() => expect(gemini.calls).toHaveLength(1));
    const cancel = `archive/tasks/${(await lastTask(document)).id}/cancel`;
    await t.admin.post(cancel);
    await eventually(() => expect(gemini.calls[0]!.abandoned).toBe(true));
    expect([(await lastTask(document)).status, await resultOf(document)]).toEqual(['REVOKED', null]);
    expect((await t.admin.request('POST', cancel)).status).toBe(400);

    gemini.reply(INVALID_KEY);
    await t.admin.post(`archive/documents/${document}/rerun`);
    await t.admin.finished((await lastTask(document)).task_id);
    expect((await resultOf(document)).metadata.verification.warnings).toMatchObject([{ code: 'GEMINI_FALLBACK' }]);
  });
});
