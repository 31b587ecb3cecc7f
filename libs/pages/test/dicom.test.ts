import { describe, expect, it } from 'vitest';
import { openDocument, prepareFile } from '#pages';
import { dicomOf, SYNTAX, type Element, type Style } from './support/dicom.js';
import { drawRows, firstPage, fromRaster, NUMBERS, numbersOf, pdfOf, rasterOf, ROWS, rowsOf } from './support/pages.js';

const eye = (side: string, length: number): Element[] => [
  ['771B1008', 'CS', side],
  ['771B1031', 'SQ', [[['771B100B', 'FL', 0.5]]]],
  ['771B1043', 'FD', length],
];
const TAGS: Element[] = [
  ['00080005', 'CS', 'ISO_IR 100'],
  ['00100020', 'LO', '00123'],
  ['00101020', 'DS', ' 1.75\\2'],
  ['771B1030', 'SQ', [eye('R', 23.41), eye('L', 24.5)]],
];

describe('a DICOM data set', () => {
  const styles: Style[] = [SYNTAX.implicit, SYNTAX.explicit, SYNTAX.deflated, SYNTAX.bigEndian].flatMap((syntax) => [
    { syntax },
    { syntax, delimited: true },
  ]);
  styles.push({ syntax: SYNTAX.explicit, unknown: true }, { syntax: SYNTAX.explicit, unknown: true, delimited: true });

  it.each(styles)('gives private, nested values in %o', async (style) => {
    const { dicom, pageCount } = await openDocument(dicomOf(TAGS, style));
    const eyes = dicom!.items('771b1030');
    expect(eyes.map((item) => [item.text('771B1008'), item.number('771B1043', 'FD')])).toEqual([
      ['R', 23.41],
      ['L', 24.5],
    ]);
    expect(eyes[1]!.items('771B1031')[0]!.number('771B100B', 'FL')).toBe(0.5);
    expect([dicom!.text('00100020'), dicom!.number('00101020', 'DS'), pageCount]).toEqual(['00123', 1.75, 0]);
  });

  it('gives nothing for what is absent, or is not of the type asked for', async () => {
    const dicom = (await openDocument(dicomOf(TAGS, { syntax: SYNTAX.implicit }))).dicom!;
    expect([
      dicom.text('00100010'),
      dicom.items('00100020'),
      dicom.items('771B1030')[0]!.number('771B1043', 'FL'),
    ]).toEqual([null, [], null]);
  });

  it('opens without a preamble', async () => {
    const file = dicomOf(TAGS, { syntax: SYNTAX.implicit });
    const { dicom } = await openDocument(file.subarray(file.indexOf('ISO_IR') - 8));
    expect(dicom!.text('00100020')).toBe('00123');
  });

  it.each([
    ['ISO_IR 100', '4dfc6c6c6572', 'Müller'],
    ['', '4dc3bc6c6c6572', 'Müller'],
    ['ISO_IR 192', 'e78e8b', '王'],
    ['GB18030', 'cdf5', '王'],
    ['ISO_IR 144', 'b8d2d0dd', 'Иван'],
    ['\\ISO 2022 IR 87', '593d1b24423b3345441b28425e54', 'Y=山田^T'],
    ['\\ISO 2022 IR 149', '483d1b242943c8ab', 'H=홍'],
  ])('decodes a name in "%s"', async (characterSet, hex, name) => {
    const item: Element[] = [['00100010', 'PN', Buffer.from(hex, 'hex')]];
    const { dicom } = await openDocument(
      dicomOf([
        ['00080005', 'CS', characterSet],
        ['00081120', 'SQ', [item]],
      ]),
    );
    expect(dicom!.items('00081120')[0]!.text('00100010')).toBe(name);
  });
});

describe("a DICOM file's pages", async () => {
  const card = await rasterOf();
  const levels = [...card.data];
  const blank = Buffer.alloc(levels.length, 255);
  const frames = (colours: string, samples: number, bits: number, pixels: Element[2]): Element[] => [
    ['00280002', 'US', samples],
    ['00280004', 'CS', colours],
    ['00280008', 'IS', '2'],
    ['00280010', 'US', card.height],
    ['00280011', 'US', card.width],
    ['00280100', 'US', bits],
    ['7FE00010', 'OB', pixels],
  ];
  const packBits = (data: Uint8Array): Buffer => {
    const header = Buffer.alloc(64);
    header.writeUInt32LE(1, 0);
    header.writeUInt32LE(64, 4);
    const pieces = Array.from({ length: data.length / 100 }, (_, index) =>
      data.subarray(100 * index, 100 * index + 100),
    );
    return Buffer.concat([
      header,
      ...pieces.map((piece) => Buffer.from(piece.every((level) => level === 255) ? [-99, 255] : [99, ...piece])),
    ]);
  };
  const jpeg = await fromRaster(card).jpeg().toBuffer();
  const both = [...blank, ...levels];
  const files: Record<string, [Element[], string]> = {
    RGB: [frames('RGB', 3, 8, Buffer.from(both.flatMap((level) => [level, level, level]))), SYNTAX.implicit],
    '12-bit, inverted': [
      frames('MONOCHROME1', 1, 16, Buffer.from(Uint16Array.from(both, (level) => 4080 - 16 * level).buffer)),
      SYNTAX.explicit,
    ],
    'run-length': [
      frames('MONOCHROME2', 1, 8, { fragments: [Buffer.alloc(0), packBits(blank), packBits(card.data)] }),
      SYNTAX.runLength,
    ],
    JPEG: [
      frames('YBR_FULL_422', 3, 8, {
        fragments: [Buffer.alloc(0), jpeg.subarray(0, 2), jpeg.subarray(0, 1000), jpeg.subarray(1000)],
      }),
      SYNTAX.jpeg,
    ],
  };

  it.each(Object.keys(files))('are its frames: %s', async (name) => {
    const [elements, syntax] = files[name]!;
    const document = await openDocument(dicomOf(elements, { syntax }));
    expect(document.pageCount).toBe(2);
    expect(numbersOf(await document.page(2))).toEqual(NUMBERS);
  });

  it('name a compression that cannot be read, while the tags still can', async () => {
    const document = await openDocument(dicomOf([...TAGS, ...files.JPEG![0]], { syntax: SYNTAX.video }));
    expect(document.dicom!.text('00100020')).toBe('00123');
    await expect(document.page(1)).rejects.toMatchObject({
      code: 'UNSUPPORTED_FILE_TYPE',
      message: expect.stringContaining(SYNTAX.video),
    });
  });

  it('are those of an embedded PDF, which is never sent out', async () => {
    const file = dicomOf([['00420011', 'OB', await pdfOf(drawRows)]]);
    expect(rowsOf(await firstPage(file))).toEqual(ROWS);
    expect(await prepareFile(file)).toEqual({ kind: 'dicom', pageCount: 1, parts: [] });
  });
});
