import type { Pages } from './canvas.js';

/** By content, as the server goes. Each decoder is fetched when a file first needs it. Rejects what none can show. */
export async function openPages(file: Blob): Promise<Pages> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const head = String.fromCharCode(...bytes.subarray(0, 1024));
  const isDicom = head.startsWith('DICM', 128) || ((bytes[0] === 2 || bytes[0] === 8) && bytes[1] === 0);
  if (isDicom) return (await import('./formats/dicom.js')).openDicom(bytes);
  if (/^(II\*\0|MM\0\*)/.test(head)) return (await import('./formats/tiff.js')).openTiff(bytes);
  try {
    const bitmap = await createImageBitmap(file);
    return { count: 1, picture: () => Promise.resolve(bitmap), close: () => bitmap.close() };
  } catch (error) {
    if (head.startsWith('ftyp', 4)) return (await import('./formats/heic.js')).openHeic(bytes);
    if (head.includes('%PDF-')) return (await import('./formats/pdf.js')).openPdf(bytes);
    throw error;
  }
}
