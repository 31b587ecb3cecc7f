import fc from 'fast-check';
import { PDFDocument, StandardFonts, type PDFPage } from 'pdf-lib';
import { describe, expect, it } from 'vitest';
import { getNumber, NUMBER_SLOTS, type BiomResult } from '#biometry';
import { planOf, print } from '../../bench/accuracy/generate.js';
import { readFile } from './read-file.js';

// What is done to the paper around a report must not change what the report says.

const RUNS = {
  seed: Number(process.env.PAPER_SEED ?? 11),
  numRuns: Number(process.env.PAPER_RUNS ?? 25),
  endOnFailure: true,
};
const DEVICES = [
  'IOLMaster 700',
  'IOLMaster 500',
  'Lenstar LS 900',
  'Eyestar',
  'EyeSuite',
  'Pentacam',
  'Anterion',
  'MS-39',
  'Argos',
  'AL-Scan',
];

const reports = fc.noBias(fc.integer({ min: 0, max: 1679 })).filter((seed) => planOf(seed).family !== 'non-report');
const between = (min: number, max: number) =>
  fc.noBias(fc.integer({ min: Math.round(100 * min), max: Math.round(100 * max) })).map((n) => n / 100);
const sentences = fc
  .tuple(
    fc.constantFrom('Please book a #.', 'We will repeat this on the # next week', 'Measured again with our #.'),
    fc.constantFrom(...DEVICES),
  )
  .map(([sentence, device]) => sentence.replace('#', device));

const pdfOf = async (seed: number): Promise<Uint8Array> => (await print(planOf(seed))).pdf;

function confirmedIn(result: BiomResult | null): Record<string, unknown> {
  const slots = NUMBER_SLOTS.filter(({ path }) => result?.metadata.verification.fields[path]?.state === 'confirmed');
  return Object.fromEntries(slots.map(({ eye, field, path }) => [path, getNumber(result!, eye, field)]));
}

async function expectSameReading(original: Uint8Array, changed: PDFDocument): Promise<void> {
  const [{ result: before }, { result: after }] = [await readFile(original), await readFile(await changed.save())];
  expect(Object.keys(confirmedIn(before))).not.toEqual([]);
  expect(confirmedIn(after)).toEqual(confirmedIn(before));
  expect([after?.data.patient, after?.data.biometer]).toEqual([before?.data.patient, before?.data.biometer]);
}

/** All pages on one sheet, side by side or one under the other. */
async function onOneSheet(pdfs: Uint8Array[], across: boolean): Promise<PDFDocument> {
  const sheet = await PDFDocument.create();
  const pages = [];
  for (const pdf of pdfs) pages.push(...(await sheet.embedPages((await PDFDocument.load(pdf)).getPages())));
  const [widths, heights] = [pages.map(({ width }) => width), pages.map(({ height }) => height)];
  const sum = (sizes: number[]): number => sizes.reduce((total, size) => total + size, 0);
  const paper = sheet.addPage(across ? [sum(widths), Math.max(...heights)] : [Math.max(...widths), sum(heights)]);
  for (const [index, page] of pages.entries()) {
    const [x, down] = across ? [sum(widths.slice(0, index)), 0] : [0, sum(heights.slice(0, index))];
    paper.drawPage(page, { x, y: paper.getHeight() - down - page.height });
  }
  return sheet;
}

async function letter(sentence: string): Promise<Uint8Array> {
  const pdf = await PDFDocument.create();
  const lines = ['Patient: Lindqvist, Oda', 'Patient ID: 550913', 'Date of birth: 1949-05-27', '', 'Dear colleague,'];
  await write(
    pdf,
    pdf.addPage(),
    [...lines, 'Thank you for seeing this patient.', sentence, 'We look forward to your reply.'].join('\n'),
    60,
    780,
  );
  return pdf.save();
}

async function write(pdf: PDFDocument, page: PDFPage, text: string, x: number, y: number): Promise<void> {
  page.drawText(text, { x, y, size: 10, lineHeight: 15, font: await pdf.embedFont(StandardFonts.Helvetica) });
}

describe('no confirmed value changes', () => {
  it('when a report is moved, scaled and padded', async () => {
    const placings = fc.record({
      scale: between(0.7, 1.3),
      wider: between(1, 2.2),
      taller: between(1, 1.5),
      x: between(0, 1),
      y: between(0, 1),
    });
    const property = fc.asyncProperty(reports, placings, async (seed, { scale, wider, taller, x, y }) => {
      const [original, changed] = [await pdfOf(seed), await PDFDocument.create()];
      for (const page of await changed.embedPages((await PDFDocument.load(original)).getPages())) {
        const { width, height } = page.scale(scale);
        const place = { x: x * width * (wider - 1), y: y * height * (taller - 1), width, height };
        changed.addPage([width * wider, height * taller]).drawPage(page, place);
      }
      await expectSameReading(original, changed);
    });
    await fc.assert(property, RUNS);
  });

  it('when a sentence names any device', async () => {
    const property = fc.asyncProperty(
      reports,
      sentences,
      between(0, 1),
      fc.boolean(),
      async (seed, sentence, x, isAbove) => {
        const original = await pdfOf(seed);
        const changed = await PDFDocument.load(original);
        for (const page of changed.getPages()) {
          page.setMediaBox(0, -30, page.getWidth() + 250, page.getHeight() + 60);
          await write(changed, page, sentence, x * (page.getWidth() - 250), isAbove ? page.getHeight() - 50 : -20);
        }
        await expectSameReading(original, changed);
      },
    );
    await fc.assert(property, RUNS);
  });

  it('when a letter about another patient comes before or after it, or shares its sheet', async () => {
    const places = fc.constantFrom('apart', 'beside', 'stacked');
    const property = fc.asyncProperty(
      reports,
      sentences,
      places,
      fc.boolean(),
      async (seed, sentence, place, isFirst) => {
        const original = await pdfOf(seed);
        const pdfs = isFirst ? [await letter(sentence), original] : [original, await letter(sentence)];
        if (place !== 'apart') return expectSameReading(original, await onOneSheet(pdfs, place === 'beside'));
        const changed = await PDFDocument.create();
        for (const pdf of await Promise.all(pdfs.map((bytes) => PDFDocument.load(bytes))))
          for (const page of await changed.copyPages(pdf, pdf.getPageIndices())) changed.addPage(page);
        await expectSameReading(original, changed);
      },
    );
    await fc.assert(property, RUNS);
  });

  it("when one patient's pages are printed on one sheet", async () => {
    const property = fc.asyncProperty(reports, fc.boolean(), async (seed, across) => {
      const original = await pdfOf(seed);
      const isOnePage = (await PDFDocument.load(original)).getPageCount() === 1;
      await expectSameReading(original, await onOneSheet(isOnePage ? [original, original] : [original], across));
    });
    await fc.assert(property, RUNS);
  });
});

it('two patients on one sheet are refused', async () => {
  const pairs = fc.tuple(reports, reports).filter(([first, second]) => first !== second);
  const property = fc.asyncProperty(pairs, fc.boolean(), async (seeds, across) => {
    const sheet = await onOneSheet(await Promise.all(seeds.map(pdfOf)), across);
    expect((await readFile(await sheet.save())).code).toBe('MULTIPLE_PATIENTS');
  });
  await fc.assert(property, RUNS);
});
