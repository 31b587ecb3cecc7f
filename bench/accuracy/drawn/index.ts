import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import {
  emptyMeasurements,
  NUMBER_SLOTS,
  setNumber,
  type EyeSide,
  type Measurements,
  type NumberField,
} from '#biometry';
import { chromiumPath } from '../../../test/browser/chromium.js';
import { damaged } from '../damage/index.js';
import type { Medium, Sample } from '../generate.js';
import { Random } from '../random.js';

/** From the project's root, since the pages are not built. */
const FOLDER = 'bench/accuracy/drawn/pages';
const TRUTH = /<script type="application\/json" id="truth">(.*?)<\/script>/s;

type Truth = Partial<Record<EyeSide, Partial<Record<NumberField, number>>>> & {
  id?: string;
  date_of_birth?: string;
  /** The file holds two patients, and has no right answer. */
  refuse?: boolean;
};

/** Pages that were drawn and labelled in HTML, one by one, without sight of the readers. Chromium prints them. */
export async function* drawnSamples(media: Medium[]): AsyncGenerator<Sample> {
  if (!chromiumPath) throw new Error('The drawn pages need Chromium. Install it, or set CHROMIUM_PATH.');
  const browser = await chromium.launch({ executablePath: chromiumPath, args: ['--disable-background-networking'] });
  try {
    const page = await browser.newPage();
    for (const [index, file] of (await readdir(FOLDER)).sort().entries()) {
      const html = await readFile(join(FOLDER, file), 'utf8');
      await page.setContent(html);
      const pdf = await page.pdf({ preferCSSPageSize: true, printBackground: true });
      const truth = toMeasurements(JSON.parse(TRUTH.exec(html)?.[1] ?? '') as Truth);
      for (const medium of media) {
        const printed =
          medium === 'text' ? { extension: 'pdf' as const, bytes: pdf } : await damaged(pdf, medium, new Random(index));
        const name = file.replace('.html', `_${medium}`);
        yield { name, family: `drawn-${file.split('-')[0]}`, language: 'any', medium, truth, ...printed };
      }
    }
  } finally {
    await browser.close();
  }
}

function toMeasurements(truth: Truth): Measurements | null {
  if (truth.refuse) return null;
  const measurements = emptyMeasurements();
  for (const { eye, field } of NUMBER_SLOTS) setNumber(measurements, eye, field, truth[eye]?.[field] ?? null);
  Object.assign(measurements.data.patient, { id: truth.id ?? null, date_of_birth: truth.date_of_birth ?? null });
  return measurements;
}
