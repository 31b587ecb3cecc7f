import { degrees, PDFDocument, rgb, StandardFonts, type PDFFont, type PDFPage } from 'pdf-lib';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { openDocument, type Step } from '#pages';
import { readReport } from '#readers';
import { fromRaster, pixelsOf } from '../../pages/test/support/pages.js';
import { check, numbersOf, type Result } from './pages.js';

const [WIDTH, HEIGHT, LEFT, ROW] = [595, 842, 50, 18];
const HEADER = ['Name: Example, Ada|ID: 00471', 'Date of birth: 14/03/1950|Exam date: 20/01/2026'];
const EYES = 'OD|OS';
const LENGTHS = 'AL 23.45 mm|AL 23.61 mm';
const DEPTHS = ['CCT 548 µm|CCT 552 µm', 'ACD 3.12 mm|ACD 3.26 mm', 'LT 4.51 mm|LT 4.47 mm'];
const CORNEA = ['K1 42.75 D @ 12°|K1 43.15 D @ 171°', 'K2 44.10 D @ 102°|K2 43.95 D @ 81°', 'WTW 11.9 mm|WTW 12.1 mm'];
const REPORT = [...HEADER, '', EYES, LENGTHS, ...DEPTHS, ...CORNEA];
const LETTER = ['Dear colleague,', 'Thank you for seeing this patient, who would like to have surgery in the spring.'];
const ALL =
  'OD AL 23.45, ACD 3.12, K1 42.75, K1@ 12, K2 44.1, K2@ 102, WTW 11.9, LT 4.51, CCT 548; ' +
  'OS AL 23.61, ACD 3.26, K1 43.15, K1@ 171, K2 43.95, K2@ 81, WTW 12.1, LT 4.47, CCT 552';

type Draw = (page: PDFPage, font: PDFFont) => unknown;

/** Rows of two columns, parted by `|`, from `top` downwards. */
const text =
  (rows: string[], top: number): Draw =>
  (page, font) =>
    rows.forEach((row, index) =>
      row
        .split('|')
        .forEach((cell, column) =>
          page.drawText(cell, { x: LEFT + 260 * column, y: HEIGHT - top - ROW * index - 13, size: 11, font }),
        ),
    );

async function pdfOf(...draws: Draw[]): Promise<Uint8Array> {
  const document = await PDFDocument.create();
  const [page, font] = [document.addPage([WIDTH, HEIGHT]), await document.embedFont(StandardFonts.Helvetica)];
  for (const draw of draws) await draw(page, font);
  return document.save();
}

interface Style {
  strips?: number;
  turn?: number;
  /** In points; the whole width by default. */
  across?: [left: number, width: number];
}

/** As `text` would show them, but as a picture. */
const picture =
  (rows: string[], top: number, { strips = 1, turn = 0, across: [x, width] = [40, 500] }: Style = {}): Draw =>
  async (page) => {
    const drawn = await fromRaster(await pixelsOf(await pdfOf(text(rows, 0))))
      .resize(3 * WIDTH)
      .png()
      .toBuffer();
    const height = (ROW * rows.length) / strips;
    for (let strip = 0; strip < strips; strip++) {
      const part = sharp(drawn).extract({ left: 3 * x, top: 3 * height * strip, width: 3 * width, height: 3 * height });
      const image = await page.doc.embedPng(await part.png().toBuffer());
      const y = HEIGHT - top - height * (strip + 1);
      page.drawImage(
        image,
        turn === 90
          ? { x: 400, y: 60, width, height, rotate: degrees(turn) }
          : { x, y, width, height, rotate: degrees(turn) },
      );
    }
  };

const read = async (...draws: Draw[]): Promise<Result> => check(await openDocument(await pdfOf(...draws)));

const valuesOf = (result: Result): string => numbersOf(result).replaceAll('?', '');

describe('a report that is pasted into a letter', () => {
  it.each<Style>([{}, { strips: 33 }, { turn: 2 }, { turn: 90 }])('is read as a scan is: %o', async (style) => {
    const result = await read(text(LETTER, 60), picture(REPORT, 200, style));
    expect([valuesOf(result), result.data.patient.id]).toEqual([ALL, '00471']);
    expect(Object.values(result.verification.fields).flatMap(({ evidence }) => evidence)).not.toContain('text_layer');
  });

  it('is read when each row is a picture, with nothing between them', async () => {
    const rows = REPORT.flatMap((row, index) =>
      row ? picture([row], 200 + 1.5 * ROW * index, { across: [40, 410] }) : [],
    );
    expect(valuesOf(await read(text(LETTER, 60), ...rows))).toBe(ALL);
  });

  it('has its boxes on the page as uploaded, also when that is turned', async () => {
    const result = await read(text(LETTER, 60), picture(REPORT, 200), (page) => page.setRotation(degrees(180)));
    const [x, y, width, height] = result.verification.fields['right_eye.AL']!.box!;
    expect(Math.hypot((1 - x - width / 2) * WIDTH - 80, (1 - y - height / 2) * HEIGHT - 281)).toBeLessThan(8);
  });

  it("is refused under another patient's report", async () => {
    const other = ['Name: Sample, Ben|ID: 93002', 'Date of birth: 25/11/1961', '', EYES, 'AL 25.10 mm|AL 25.22 mm'];
    await expect(read(text(other, 60), picture(REPORT, 300))).rejects.toMatchObject({ code: 'MULTIPLE_PATIENTS' });
  });
});

describe('rows that are a picture among rows of text', () => {
  const TOP = 100 + 5 * ROW;
  const typedRows = text(
    REPORT.map((row) => (DEPTHS.includes(row) ? '' : row)),
    100,
  );

  it('are OCR words, while the others stay text', async () => {
    const result = await read(typedRows, picture(DEPTHS, TOP));
    const { fields } = result.verification;
    expect(valuesOf(result)).toBe(ALL);
    expect(fields['right_eye.AL']!.evidence).toContain('text_layer');
    expect(fields['right_eye.ACD']!.evidence).toEqual(['second_recogniser']);
  });

  it('never give way to the text that they hide', async () => {
    const result = await read(typedRows, text(['CCT µm', 'ACD 2.50 mm', 'AL-ACD-LT'], TOP), picture(DEPTHS, TOP));
    expect(valuesOf(result)).toMatch(/^OD AL 23.45, ACD (3.12|\([^)]*\)), .* LT 4.51, CCT 548; OS AL 23.61, ACD 3.26/);
  });

  it("replace nothing when they hide only a template's empty labels", async () => {
    const result = await read(typedRows, text(['CCT µm', '', 'AL-ACD-LT'], TOP), picture(DEPTHS, TOP));
    expect(valuesOf(result)).toBe(ALL);
  });

  it('do not confirm a number that was patched and typed over', async () => {
    const patch: Draw = (page, font) => {
      const y = HEIGHT - TOP - ROW - 13;
      page.drawRectangle({ x: 74, y: y - 3, width: 25, height: 14, color: rgb(1, 1, 1) });
      page.drawText('3.72', { x: 76, y, size: 11, font });
    };
    const result = await read(typedRows, picture(DEPTHS, TOP), patch);
    expect([result.data.right_eye.ACD, result.verification.fields['right_eye.ACD']!.state]).toEqual([null, 'conflict']);
  });

  it("may be the other eye's, far from the text", async () => {
    const eye = (side: number): string[] => REPORT.slice(3).map((row) => row.split('|')[side]!);
    const result = await read(text([...HEADER, '', ...eye(0)], 100), picture(eye(1), 500, { across: [40, 150] }));
    expect(valuesOf(result)).toBe(ALL);
  });

  it('may be a single number', async () => {
    const rows = REPORT.map((row) => (row === LENGTHS ? 'AL                 mm|AL 23.61 mm' : row));
    expect(valuesOf(await read(text(rows, 100), picture([LENGTHS], TOP - ROW, { across: [65, 31] })))).toBe(ALL);
  });
});

describe('OCR is not spent on', () => {
  const logo = picture(['Riverside Eye Clinic'], 20, { across: [40, 140] });
  const photograph: Draw = async (page) => {
    const levels = Uint8Array.from(
      { length: 400 * 300 },
      (_, at) => 128 + 100 * Math.sin(Math.hypot((at % 400) - 200, at / 400 - 150) / 15),
    );
    const png = await fromRaster({ data: levels, width: 400, height: 300 }).png().toBuffer();
    page.drawImage(await page.doc.embedPng(png), { x: LEFT, y: 240, width: 400, height: 300 });
  };

  it.each([
    ['a whole report', REPORT, 100],
    ['a report that lacks values', [...HEADER, '', EYES, LENGTHS], 100],
    ['values that start right under it', [EYES, LENGTHS], 36],
    ['a letter', LETTER, 100],
  ])('the logo and the photograph of %s', async (_, rows, top) => {
    const steps = new Set<Step>();
    const file = await pdfOf(logo, text(rows, top), photograph);
    await readReport(await openDocument(file, { onStep: (step) => steps.add(step) }), []);
    expect([steps.has('text'), steps.has('ocr')]).toEqual([true, false]);
  });
});
