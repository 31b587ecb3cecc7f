import { degrees, PDFDocument } from 'pdf-lib';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { LENSTAR_FILE } from '../support/device-exports.js';
import { sample, SMALL_PDF, TEXT_PDF, type TestFile } from '../support/samples.js';
import { chromiumPath } from './chromium.js';
import { useClinic, type Visitor } from './harness.js';

const SIDEWAYS = sample('eyestar-sideways.png');

function inDicom(pdf: Uint8Array): Buffer {
  const header = (group: number, element: number, vr: string, length: number): Buffer =>
    Buffer.from(Uint16Array.of(group, element, Buffer.from(vr).readUInt16LE(), length).buffer);
  const content = Buffer.concat([pdf], pdf.length + (pdf.length % 2));
  return Buffer.concat([
    Buffer.alloc(128),
    Buffer.from('DICM'),
    header(0x02, 0x10, 'UI', 20),
    Buffer.from('1.2.840.10008.1.2.1\0'),
    header(0x42, 0x11, 'OB', 0),
    Buffer.from(Uint32Array.of(content.length).buffer),
    content,
  ]);
}

async function turnedPdf(angle: number): Promise<Uint8Array> {
  const document = await PDFDocument.load(SMALL_PDF.bytes);
  for (const page of document.getPages()) page.setRotation(degrees(angle));
  return document.save();
}

/** Points at a number, and checks that its box lies on print that runs left to right. */
async function checkEvidence(user: Visitor, path: string, label: string): Promise<void> {
  await user.number(path).hover();
  await user.page.getByRole('img', { name: `${label} on the page, enlarged` }).waitFor();
  const { inkShare, aspect } = await user.page.locator('.evidence.pointed').evaluate((element) => {
    const canvas = element.parentElement!.querySelector('canvas')!;
    const [box, page] = [element.getBoundingClientRect(), canvas.getBoundingClientRect()];
    const [x, y, width, height] = [box.x - page.x, box.y - page.y, box.width, box.height].map(
      (length) => (length * canvas.width) / page.width,
    );
    const { data } = canvas.getContext('2d')!.getImageData(x!, y!, width!, height!);
    const ink = data.filter((level, index) => index % 4 === 1 && level < 150);
    return { inkShare: (4 * ink.length) / data.length, aspect: box.width / box.height };
  });
  expect(inkShare).toBeGreaterThan(0.1);
  expect(inkShare).toBeLessThan(0.7);
  expect(aspect).toBeGreaterThan(1.5);
}

describe.skipIf(!chromiumPath)('the page viewer', () => {
  const clinic = useClinic(() => ({ BIOMAI_TIMEOUT_SECONDS: '100' }));

  it('comes on demand, and follows the numbers from page to page', async () => {
    const user = await clinic.visit();
    expect(user.sent('viewer') + user.sent('.wasm')).toBe(0);
    await user.upload(TEXT_PDF);
    await checkEvidence(user, 'right_eye.AL', 'OD AL');
    const first = await user.page.getByText(/^Page \d of 5$/).innerText();
    await checkEvidence(user, 'left_eye.PK1_magnitude', 'OS PK1');
    expect(await user.page.getByText(/^Page \d of 5$/).innerText()).not.toBe(first);

    await user.button('Edit').click();
    await user.field('OD LT').focus();
    await user.page.locator('[aria-label="OD LT on the page, enlarged"]').waitFor();
  });

  it.each<[string, () => TestFile['bytes'] | Promise<TestFile['bytes']>]>([
    ['sideways.pdf', () => turnedPdf(270)],
    ['upside-down.pdf', () => turnedPdf(180)],
    ['1.2.3.4', () => inDicom(SMALL_PDF.bytes)],
    ['sideways.tiff', () => sharp(SIDEWAYS.bytes).tiff({ compression: 'lzw' }).toBuffer()],
  ])('shows %s upright', async (name, make) => {
    const user = await clinic.visit();
    await user.upload({ name, bytes: await make() });
    await checkEvidence(user, 'right_eye.AL', 'OD AL');
    // Both reports print the right eye in the left half of the page.
    const left = await user.page.locator('.evidence.pointed').evaluate(({ style }) => parseFloat(style.left));
    expect(left).toBeLessThan(50);
  });

  it("shows a device's export, which has no page", async () => {
    const user = await clinic.visit();
    await user.upload(LENSTAR_FILE);
    await user.sees('No preview of this file');
    expect(await user.number('left_eye.AL').innerText()).toBe('23.61');
  });

  it('says so when it cannot draw a file', async () => {
    const user = await clinic.visit();
    user.expectedFailures = /ERR_FAILED/;
    await user.page.route('**/*.wasm', (route) => route.abort());
    await user.upload(SMALL_PDF);
    await user.sees('No preview of this file');
    expect(await user.number('right_eye.AL').innerText()).toBe(SMALL_PDF.truth.data.right_eye.AL!.toFixed(2));
  });
});
