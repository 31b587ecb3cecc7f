import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { drawOnPage, type Outline } from '#pages';
import { drawRows, pdfOf, pictureOf } from './support/pages.js';

/** From (1080, 600) to (1440, 720) in the result. */
const OUTLINE: Outline = { box: [0.6, 0.5, 0.2, 0.1], colour: '#ff0000' };

async function draw(bytes: Uint8Array, outline: Outline): Promise<(x: number, y: number) => number[]> {
  const png = sharp(await drawOnPage(bytes, 1, [outline]));
  expect(await png.metadata()).toMatchObject({ format: 'png', width: 1800, height: 1200 });
  const data = await png.raw().toBuffer();
  return (x, y) => [...data.subarray(3 * (1800 * y + x), 3 * (1800 * y + x + 1))];
}

describe('drawing on a page', () => {
  it('frames a box on a PDF and on a picture, and tints it on request', async () => {
    const plain = await draw(await pdfOf(drawRows), OUTLINE);
    const tinted = await draw(await (await pictureOf(drawRows, 900)).png().toBuffer(), { ...OUTLINE, tinted: true });
    expect([plain(1079, 650), plain(1200, 650)]).toEqual([
      [255, 0, 0],
      [255, 255, 255],
    ]);
    expect([tinted(1079, 650), tinted(1200, 650)]).toEqual([
      [255, 0, 0],
      [255, 235, 235],
    ]);
  });

  it('shows a caption as text, whatever its signs', async () => {
    const pixel = await draw(await pdfOf(drawRows), { ...OUTLINE, caption: ') Tj <b>\\ é' });
    const row = Array.from({ length: 100 }, (_, x) => pixel(1078 + x, 591));
    expect(row.filter(([red, green]) => red! - green! > 100).length).toBeGreaterThan(8);
  });

  it('refuses a page that is not there, and a colour that is none', async () => {
    const bytes = await pdfOf(drawRows);
    await expect(drawOnPage(bytes, 2, [])).rejects.toThrow(RangeError);
    await expect(drawOnPage(bytes, 1, [{ ...OUTLINE, colour: 'red' }])).rejects.toThrow(RangeError);
  });
});
