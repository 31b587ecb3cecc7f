import { readdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { PDFDocument } from 'pdf-lib';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { emptyMeasurements, LIMITS, type BiomResult } from '#biometry';
import { dicomOf } from '../../../libs/pages/test/support/dicom.js';
import { LENSTAR_FILE } from '../../../test/support/device-exports.js';
import { jsonFile, SCAN, SMALL_PDF, TEXT_PDF } from '../../../test/support/samples.js';
import { resultTable } from '../src/terminal/result-table.js';
import { hasTerminal, Shell } from './shell.js';

const CONFIG = '.config/biomapi/config';
const bySource = (lines: any[]): Record<string, any> => Object.fromEntries(lines.map((line) => [line.source, line]));

describe('biomapi read', () => {
  it('reads a folder with no server, and writes nothing', async () => {
    const shell = new Shell({ PORT: 'a setting that only the server needs' });
    shell.write('in/A.PDF', SMALL_PDF.bytes);
    shell.write('in/deeper/scan.jpg', SCAN.bytes);
    shell.write('in/._A.PDF', 'left by macOS');
    shell.write('in/notes.txt', 'no report');
    const { lines, stderr } = await shell.run('read', 'in', './in/A.PDF');
    expect(lines.map(({ source }) => source).sort()).toEqual(['in/A.PDF', 'in/deeper/scan.jpg']);
    expect(bySource(lines)['in/A.PDF'].result.data).toMatchObject(SMALL_PDF.truth.data);
    expect(bySource(lines)['in/deeper/scan.jpg'].result.data.right_eye.AL).toBe(SCAN.truth.data.right_eye.AL);
    expect(stderr).toContain('Passed over 1 file');
    expect(readdirSync(shell.folder)).toEqual(['in']);
  });

  it('finds the reports in a folder by their content, and fails for no stray file', async () => {
    const shell = new Shell();
    shell.write('in/1.2.3.4', dicomOf([['00420011', 'OB', Buffer.from(SMALL_PDF.bytes)]]));
    shell.write('in/download', SMALL_PDF.bytes);
    shell.write('in/lenstar.xml', LENSTAR_FILE.bytes);
    shell.write('in/DICOMDIR', `${'\0'.repeat(128)}DICM 1.2.840.10008.1.3.10`);
    shell.write('in/download.pdf.part', SMALL_PDF.bytes.subarray(0, 300));
    shell.write('in/rota.csv', 'Last Name;Day');
    shell.write('in/settings.xml', '<?xml version="1.0"?><Settings/>');
    shell.write('in/empty', '');
    const { lines, stderr } = await shell.run('read', 'in');
    expect(Object.fromEntries(lines.map(({ source, error }) => [source, error]))).toEqual({
      'in/1.2.3.4': null,
      'in/download': null,
      'in/lenstar.xml': null,
    });
    expect(stderr).toContain('Passed over 5 files');
  });

  it('explains each page in a picture and in words, also when it refuses the file', async () => {
    const shell = new Shell();
    const blank = await PDFDocument.create();
    blank.addPage().drawText('AL 23.45 mm');
    const files = [shell.write('a.pdf', SMALL_PDF.bytes), shell.write('no-eye.pdf', await blank.save())];
    const { lines } = await shell.run('read', ...files, '--explain', 'why');
    expect(bySource(lines)['a.pdf'].result.data).toMatchObject(SMALL_PDF.truth.data);
    expect(bySource(lines)['no-eye.pdf'].error.code).toBe('NO_BIOMETRY_FOUND');

    const written = (name: string): string => join(shell.folder, 'why', name);
    const pictures = ['a.pdf.page-1.png', 'a.pdf.page-2.png', 'no-eye.pdf.page-1.png'];
    expect(readdirSync(written('.')).sort()).toEqual([...pictures, 'a.pdf.txt', 'no-eye.pdf.txt'].sort());
    const { channels } = await sharp(written('a.pdf.page-2.png')).stats();
    expect(channels[0]!.mean).toBeLessThan(channels[2]!.mean);
    expect(statSync(written('a.pdf.txt')).mode & 0o777).toBe(0o600);
    expect(readFileSync(written('a.pdf.txt'), 'utf8')).toMatch(
      /read by iolmaster-500.*Took 24.87 as OD AL, by its label "AL".*OD AL 24.87: confirmed.*lens tables/s,
    );
    expect(readFileSync(written('no-eye.pdf.txt'), 'utf8')).toMatch(
      /Left 23.45, by "AL": it stands under no eye.*Refused/s,
    );
  });

  it('names the cause for each bad file, and goes on', async () => {
    const shell = new Shell();
    truncateSync(join(shell.folder, shell.write('huge.pdf', '')), LIMITS.fileBytes + 1);
    shell.write('bare/.keep', '');
    const expected = {
      'missing.pdf': 'FILE_ERROR',
      'huge.pdf': 'FILE_TOO_LARGE',
      bare: 'NO_FILE',
      [shell.write('empty.pdf', '')]: 'EMPTY_FILE',
      [shell.write('letter.docx', 'text')]: 'UNSUPPORTED_FILE_TYPE',
      [shell.write('cut.pdf', SMALL_PDF.bytes.subarray(0, 300))]: 'UNREADABLE_FILE',
      [shell.write('good.pdf', SMALL_PDF.bytes)]: null,
    };
    const { code, lines } = await shell.run('read', ...Object.keys(expected));
    expect(Object.fromEntries(lines.map(({ source, error }) => [source, error?.code ?? null]))).toEqual(expected);
    expect(code).toBe(1);
  });

  it('tells done, review and wrong usage apart by its exit code', async () => {
    const shell = new Shell();
    const typed = (AL: number): string =>
      shell.write(`${AL}.json`, jsonFile({ ...emptyMeasurements().data, right_eye: { AL } }).bytes);
    expect((await shell.run('read', typed(23.5))).code).toBe(0);
    expect((await shell.run('read', typed(23.5), typed(39))).code).toBe(3);
    expect((await shell.run('read')).code).toBe(2);
    expect((await shell.run('read', '--help')).code).toBe(0);
  });

  it('saves privately, and never over another file', async () => {
    const shell = new Shell();
    const files = ['a.json', 'b.json'].map((name) => shell.write(name, jsonFile(TEXT_PDF.truth).bytes));
    const { lines } = await shell.run('read', ...files, '--save', 'out');
    const stem = `biomapi-${TEXT_PDF.truth.data.patient.id}-iolmaster700`;
    expect(readdirSync(join(shell.folder, 'out')).sort()).toEqual([`${stem}-2.json`, `${stem}.json`]);
    for (const { saved_as, result } of lines) {
      expect(JSON.parse(shell.read(saved_as))).toEqual(result);
      expect(statSync(join(shell.folder, saved_as)).mode & 0o777).toBe(0o600);
    }
  });
});

describe('a terminal', () => {
  it.skipIf(!hasTerminal)('gets a table and a progress bar, and no escape code from a file', async () => {
    const shell = new Shell();
    const trick = '\x1b]0;title\x07\x9b2J\u202e';
    const data = { ...TEXT_PDF.truth.data, [trick]: 1 };
    const name = shell.write(`${trick}.json`, jsonFile({ data, extra_data: { notes: trick } }).bytes);
    const table = await shell.onTerminal('read', name, `missing${trick}.pdf`);
    expect(table.stdout).toMatch(/Axial length +mm +25\.40 +25\.73/);
    expect(table.stdout).toContain('█ 2/2');
    const json = await shell.onTerminal('read', name, '--json');
    expect(JSON.parse(/\{.*\}/.exec(json.stdout)![0]).source).toBe(name);
    for (const { stdout } of [table, json, await shell.onTerminal('read', `--${trick}`)]) {
      expect(stdout).toContain('title');
      const withoutOurs = stdout.replace(/\p{Cc}\[(\d+m|K)|[\r\n]/gu, '');
      expect(withoutOurs).not.toMatch(/[\p{Cc}\p{Bidi_Control}]/u);
    }
  });

  it('is told of every doubt in words, and sees no rounded number', () => {
    const result = emptyMeasurements() as BiomResult;
    Object.assign(result.data.right_eye, { AL: 23.456, ACD: 3.1, K1_magnitude: 43 });
    result.data.patient.id = '007';
    const place = { page: 1, box: null };
    const doubts = [{ kind: 'digits' as const, reason: 'It is smudged.' }];
    const verification: BiomResult['metadata']['verification'] = {
      status: 'review',
      fields: {
        'right_eye.AL': { state: 'unconfirmed', ...place },
        'left_eye.PK1_magnitude': { state: 'conflict', candidates: [5.2, 6.2], ...place },
        'left_eye.PK1_axis': { state: 'unconfirmed', doubts, ...place },
        'right_eye.K1_magnitude': { state: 'confirmed', doubts: [], evidence: ['derived_from_radius'], ...place },
      },
      labels: {
        'patient.id': { state: 'unconfirmed', doubts, ...place },
        'left_eye.lens_status': { state: 'conflict', candidates: ['Phakic', 'Aphakic'], ...place },
      },
      warnings: [{ code: 'ANY', fields: ['right_eye.ACD'], message: 'Look again.' }],
    };
    const lines = resultTable({ ...result, metadata: { ...result.metadata, verification } });
    const text = lines.map((line) => (typeof line === 'string' ? line : line.text)).join('\n');
    for (const part of [
      '23.456 (unconfirmed)',
      '3.10 (warning)',
      '– (conflict: 5.20 or 6.20)',
      '– (not read)',
      '43.00 (worked out)',
      'id 007 (unconfirmed)',
      '– (conflict: Phakic or Aphakic)',
      'OS Flat posterior K axis, Patient id: It is smudged.',
      'Look again.',
      'NEEDS REVIEW',
    ]) {
      expect(text).toContain(part);
    }
  });
});

describe('biomapi configure', () => {
  it('keeps other lines, makes the file private, and masks keys', async () => {
    const shell = new Shell({ GEMINI_API_KEY: 'from-the-environment' });
    shell.write(CONFIG, '# mine\nOTHER=1\nBIOMAPI_KEY=old\n');
    const { stdout, lines } = await shell.start(['configure', '--key', '-', '--show'], 'biom_a-long-secret-1234\n');
    expect(shell.read(CONFIG)).toBe('# mine\nOTHER=1\nBIOMAPI_KEY=biom_a-long-secret-1234\n');
    expect(statSync(join(shell.folder, CONFIG)).mode & 0o777).toBe(0o600);
    expect(stdout).not.toContain('secret');
    expect(lines[0]).toMatchObject({
      BIOMAPI_URL: { value: 'http://127.0.0.1:8000', from: 'default' },
      BIOMAPI_KEY: { value: '****1234', from: 'file' },
      GEMINI_API_KEY: { from: 'environment' },
    });
    await shell.run('configure', '--key', '');
    expect(shell.read(CONFIG)).toBe('# mine\nOTHER=1\n');
  });

  it.each(['utf8', 'utf16le'] as const)('reads a file that was edited on Windows, in %s', async (encoding) => {
    const shell = new Shell();
    shell.write(CONFIG, Buffer.from('\ufeffstray words\r\n BIOMAPI_URL = "http://127.0.0.1:1" \r\n', encoding));
    expect((await shell.run('configure')).lines[0].BIOMAPI_URL).toEqual({ value: 'http://127.0.0.1:1', from: 'file' });
  });

  it.each([
    ['--key', 'a\nBIOMAPI_URL=b'],
    ['--key', '-'],
    ['--url', 'clinic:8000'],
  ])('refuses %s %j', async (flag, value) => {
    const shell = new Shell();
    expect((await shell.run('configure', flag, value)).code).toBe(2);
    expect(readdirSync(shell.folder)).toEqual([]);
  });
});
