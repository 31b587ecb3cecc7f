import dicomParser, { type DataSet } from 'dicom-parser';
import { fromRgba, type Pages, type Picture } from '../canvas.js';

const IMPLICIT = '1.2.840.10008.1.2';
const PLAIN_JPEG = /^1\.2\.840\.10008\.1\.2\.4\.5[01]$/;
const PLAIN_COLOURS = ['MONOCHROME1', 'MONOCHROME2', 'RGB'];

/** Shows an embedded PDF, JPEG frames, and uncompressed frames of 8 bits a sample. */
export async function openDicom(bytes: Uint8Array): Promise<Pages> {
  const dataset = dicomParser.parseDicom(bytes, { TransferSyntaxUID: IMPLICIT });
  const { x00420011: pdf, x7fe00010: pixels } = dataset.elements;
  if (pdf) return (await import('./pdf.js')).openPdf(bytes.subarray(pdf.dataOffset, pdf.dataOffset + pdf.length));
  if (!pixels) throw new Error('This DICOM file holds no page.');

  const picture = async (index: number): Promise<Picture> => {
    if (!pixels.encapsulatedPixelData) return plainFrame(dataset, bytes.subarray(pixels.dataOffset), index);
    if (!PLAIN_JPEG.test(dataset.string('x00020010') ?? '')) throw new Error('This compression cannot be shown.');
    const offsets = dicomParser.createJPEGBasicOffsetTable(dataset, pixels);
    const jpeg = dicomParser.readEncapsulatedImageFrame(dataset, pixels, index, offsets);
    return createImageBitmap(new Blob([Uint8Array.from(jpeg)]));
  };
  return { count: dataset.intString('x00280008') ?? 1, picture };
}

function plainFrame(dataset: DataSet, frames: Uint8Array, index: number): HTMLCanvasElement {
  const [width = 0, height = 0] = [dataset.uint16('x00280011'), dataset.uint16('x00280010')];
  const colours = dataset.string('x00280004') ?? 'MONOCHROME2';
  if (dataset.uint16('x00280100') !== 8 || !PLAIN_COLOURS.includes(colours)) {
    throw new Error('These pixels cannot be shown.');
  }
  const [area, samples] = [width * height, colours === 'RGB' ? 3 : 1];
  const frame = frames.subarray(index * area * samples);
  const [pixelStep, sampleStep] = dataset.uint16('x00280006') === 1 ? [1, area] : [samples, 1];
  const rgba = new Uint8Array(area * 4).fill(255);
  for (let pixel = 0; pixel < area; pixel++) {
    for (let channel = 0; channel < 3; channel++) {
      const level = frame[pixel * pixelStep + (channel % samples) * sampleStep] ?? 0;
      rgba[pixel * 4 + channel] = colours === 'MONOCHROME1' ? 255 - level : level;
    }
  }
  return fromRgba(rgba, width, height);
}
