import { drawOnPage, type PagedDocument, type Step } from '#pages';
import { explainReport, type Plugin } from '#readers';
import type { Explained } from '../protocol.js';

export async function explain(
  document: PagedDocument,
  plugins: Plugin[],
  bytes: Uint8Array,
  onStep: (step: Step) => void,
): Promise<Explained> {
  const { outlines, ...explanation } = await explainReport(document, plugins);
  const pictures: Uint8Array[] = [];
  for (const [index, ofPage] of outlines.entries()) {
    onStep('convert');
    pictures.push(await drawOnPage(bytes, index + 1, ofPage));
  }
  return { ...explanation, pictures };
}
