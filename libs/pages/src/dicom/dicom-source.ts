import { inflateRawSync } from 'node:zlib';
import { LIMITS } from '#biometry';
import { asBuffer } from '../format.js';
import { openPdf } from '../pdf/pdf-source.js';
import { cutOff, decoding } from '../refusals.js';
import type { Source } from '../source.js';
import { Dataset, readElement } from './dataset.js';
import { Frames } from './frames.js';

const IMPLICIT = '1.2.840.10008.1.2';
const DEFLATED = '1.2.840.10008.1.2.1.99';
const BIG_ENDIAN = '1.2.840.10008.1.2.2';
const META_ENCODING = { explicit: true, bigEndian: false, characterSet: '' };

function parse(file: Buffer): { dataset: Dataset; transferSyntax: string } {
  let at = file.toString('latin1', 128, 132) === 'DICM' ? 132 : 0;
  let transferSyntax = IMPLICIT;
  while (file[at] === 2 && file[at + 1] === 0) {
    const { tag, value, end } = readElement(file, at, META_ENCODING);
    if (tag === '00020010') transferSyntax = value.toString('latin1').replace(/[^\d.]/g, '');
    at = end;
  }
  let body = file.subarray(at);
  if (transferSyntax === DEFLATED) body = inflateRawSync(body, { maxOutputLength: 2 * LIMITS.fileBytes });
  if (body.length === 0) throw cutOff('DICOM');
  // Files are found that name one syntax and use the other, so the first element decides.
  const explicit = /^[A-Z]{2}$/.test(body.toString('latin1', 4, 6));
  const dataset = new Dataset(body, { explicit, bigEndian: transferSyntax === BIG_ENDIAN, characterSet: '' });
  return { dataset, transferSyntax };
}

export async function openDicom(bytes: Uint8Array): Promise<Source> {
  const { dataset, transferSyntax } = await decoding('DICOM', () => parse(asBuffer(bytes)));
  const dicom = { kind: 'dicom', dicom: dataset, parts: [] } satisfies Partial<Source>;
  const embedded = dataset.bytes('00420011');
  if (embedded?.subarray(0, 1024).includes('%PDF-')) return { ...(await openPdf(embedded)), ...dicom };
  const frames = new Frames(dataset, transferSyntax);
  return { ...dicom, pageCount: frames.count, picture: (index) => decoding('DICOM', () => frames.picture(index)) };
}
