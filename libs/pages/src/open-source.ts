import { createHash } from 'node:crypto';
import { BiomError, findFormat, formatOf, isDeviceExport, LIMITS, type Format } from '#biometry';
import { openDicom } from './dicom/dicom-source.js';
import { openImage } from './image/image-source.js';
import { openPdf } from './pdf/pdf-source.js';
import { checkPageCount } from './refusals.js';
import type { Source } from './source.js';

/** A portfolio may hold a portfolio. */
const MAX_NESTING = 3;

/** The pages of a PDF's attachments follow its own. */
export async function openSource(bytes: Uint8Array): Promise<Source> {
  const sources = [await openFile(bytes, formatOf(bytes))];
  let room: number = LIMITS.fileBytes;
  const seen = new Set<string>();

  async function addAttachments(holder: Source, depth: number): Promise<void> {
    const files = (depth < MAX_NESTING && holder.attachments?.(room)) || [];
    room -= files.reduce((sum, { length }) => sum + length, 0);
    for (const file of files) {
      // A second copy of a scan would seem to confirm the first.
      const digest = createHash('sha256').update(file).digest('hex');
      if (seen.has(digest)) continue;
      seen.add(digest);
      const source = await openAttachment(file);
      if (!source) continue;
      sources.push(source);
      checkPageCount(pageCountOf(sources));
      await addAttachments(source, depth + 1);
    }
  }

  try {
    await addAttachments(sources[0]!, 0);
  } catch (error) {
    joined(sources).close?.();
    throw error;
  }
  return joined(sources);
}

async function openFile(bytes: Uint8Array, format: Format): Promise<Source> {
  if (isDeviceExport(format)) return (await import('./device-export/export-source.js')).openExport(bytes, format);
  if (format === 'PDF') return openPdf(bytes);
  return format === 'DICOM' ? openDicom(bytes) : openImage(bytes, format);
}

/** Null for what is neither a PDF nor a picture. One that does not open is refused, since it may be the other eye's. */
async function openAttachment(bytes: Uint8Array): Promise<Source | null> {
  const format = findFormat(bytes);
  if (!format || format === 'DICOM' || isDeviceExport(format)) return null;
  return openFile(bytes, format).catch((error: unknown) => {
    if (!(error instanceof BiomError)) throw error;
    throw new BiomError(error.code, `A file that is attached to this PDF cannot be read. ${error.message}`);
  });
}

const pageCountOf = (sources: Source[]): number => sources.reduce((sum, { pageCount }) => sum + pageCount, 0);

function joined(sources: Source[]): Source {
  const pages = sources.flatMap((source) => Array.from({ length: source.pageCount }, (_, at) => ({ source, at })));
  return {
    ...sources[0]!,
    pageCount: pages.length,
    inspect: (index) => pages[index]!.source.inspect?.(pages[index]!.at),
    picture: (index) => pages[index]!.source.picture(pages[index]!.at),
    parts: sources.flatMap(({ parts }) => parts),
    close: () => sources.forEach((source) => source.close?.()),
  };
}
