import { findFormat } from '#biometry';
import type { Pages } from './canvas.js';

/** By content, as the server goes. Each decoder is fetched when a file first needs it. Rejects what none can show. */
export async function openPages(file: Blob): Promise<Pages> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const format = findFormat(bytes);
  if (format === 'PDF') return (await import('./formats/pdf.js')).openPdf(bytes);
  if (format === 'DICOM') return (await import('./formats/dicom.js')).openDicom(bytes);
  if (format === 'TIFF') return (await import('./formats/tiff.js')).openTiff(bytes);
  try {
    const bitmap = await createImageBitmap(file);
    return { count: 1, picture: () => Promise.resolve(bitmap), close: () => bitmap.close() };
  } catch (error) {
    if (format === 'HEIC') return (await import('./formats/heic.js')).openHeic(bytes);
    throw error;
  }
}
