import * as pdf from 'pdf-lib';
import { describe, expect, it } from 'vitest';
import { openDocument, type Markup, type Page } from '#pages';
import { addField, annotate, appearance, string } from './support/annotations.js';
import { dicomOf } from './support/dicom.js';
import {
  CARD,
  drawRows,
  firstPage,
  LENGTH_CENTRE,
  numbersOf,
  pdfOf,
  pictureOf,
  rectOf,
  ROWS,
  rowsOf,
  type Draw,
} from './support/pages.js';

const [WHITE, RED] = [pdf.rgb(1, 1, 1), pdf.rgb(0.8, 0, 0)];
/** 23.45 stands from 66.1 to 91.1, on a baseline at 140. */
const OVER = [65, 137, 92, 150];
const PATCH = { x: 65, y: 137, width: 27, height: 13 };
const EMPTY = [200, 95, 260, 111];
const QUAD = [66, 148, 91, 148, 66, 138, 91, 138];
const DA = pdf.PDFString.of('/Helv 9 Tf 0 g');

const all = (...draws: Draw[]): Promise<Uint8Array> =>
  pdfOf(async (...target) => {
    for (const draw of draws) await draw(...target);
  });
const marked = (...draws: Draw[]): Promise<Page> => firstPage(all(drawRows, ...draws));
const said = ({ markups }: Page): string[][] => markups.map(({ kind, text, hidden }) => [kind, text, hidden]);
const line =
  (x: number, y: number, toX: number, toY: number, thickness = 0.8): Draw =>
  (page) =>
    page.drawLine({ start: { x, y }, end: { x: toX, y: toY }, thickness, color: RED });
const path =
  (outline: string, style: pdf.PDFPageDrawSVGOptions): Draw =>
  (page) =>
    page.drawSvgPath(outline, { x: 66, y: 148, ...style });
const note =
  (subtype: string, entries: Parameters<typeof annotate>[2]): Draw =>
  (page) =>
    annotate(page, subtype, { Rect: OVER, ...entries });
const shows = (page: pdf.PDFPage, text: string, before = ''): pdf.PDFDict =>
  appearance(page, 60, 16, `${before} 0 g BT /F 10 Tf 2 4 Td (${text}) Tj ET`);

function textUnder({ words }: Page, { rect: area }: Markup): string {
  const isIn = (x: number, y: number): boolean =>
    x > area.x && x < area.x + area.width && y > area.y && y < area.y + area.height;
  return words
    .flatMap(({ text, rect, edges }) =>
      [...text].filter((_, i) => isIn((edges[i]![0] + edges[i]![1]) / 2, rect.y + rect.height / 2)),
    )
    .join('');
}

describe('a strike', () => {
  const strikes: Record<string, Draw[]> = {
    'a StrikeOut annotation': [note('StrikeOut', { QuadPoints: QUAD })],
    'a redaction that is not applied': [note('Redact', {})],
    'a Line annotation': [note('Line', { L: [65, 143, 92, 144] })],
    'an Ink annotation': [note('Ink', { InkList: [[65, 142, 75, 145, 84, 142, 92, 144]] })],
    'a PolyLine annotation': [note('PolyLine', { Vertices: [65, 141, 80, 145, 92, 142] })],
    'a drawn line': [line(66, 143, 91, 143)],
    'a double line': [line(66, 142.5, 91, 142.5, 0.4), line(66, 144.5, 91, 144.5, 0.4)],
    'a line drawn before the text': [line(66, 143, 91, 143), drawRows],
    'a thin box': [(page) => page.drawRectangle({ x: 66, y: 142.6, width: 25, height: 0.7, color: RED })],
    'an X': [line(65, 138, 92, 149), line(65, 149, 92, 138)],
    'a scribble': [path('M0 8 L5 0 L7 8 L12 0 L14 8 L19 0 L21 8 L25 0', { borderColor: RED })],
    'the outline of a pen stroke': [path('M0 5 C8 2 16 6 25 3 L25 4 C16 7 8 3 0 6 Z', { color: RED })],
  };

  it.each(Object.keys(strikes))('is found: %s', async (name) => {
    const page = await marked(...strikes[name]!);
    expect(page.markups.map((markup) => [markup.kind, textUnder(page, markup)])).toEqual([['struck', '23.45']]);
  });

  it('covers only the struck characters, or each word of a struck row', async () => {
    const [part, row] = [await marked(line(80, 143, 91, 143)), await marked(line(22, 143, 278, 143))];
    expect(part.markups.map((markup) => textUnder(part, markup))).toEqual(['45']);
    expect(row.markups.map((markup) => textUnder(row, markup))).toEqual(['Length:', '23.45', 'mm']);
  });

  it('is one markup for each quad, and its comment is a note', async () => {
    const page = await marked(
      note('StrikeOut', { QuadPoints: [...QUAD, ...QUAD.map((at) => at - 20)], Contents: string('wrong') }),
    );
    expect(said(page)).toEqual([
      ['struck', '', ''],
      ['struck', '', ''],
      ['note', 'wrong', ''],
    ]);
  });
});

describe('what is no markup', () => {
  const harmless: Record<string, Draw[]> = {
    'an underline': [line(66, 139, 91, 139), note('Underline', { QuadPoints: QUAD })],
    'a highlight': [note('Highlight', { QuadPoints: QUAD, C: [1, 1, 0] })],
    'a highlighter pen': [note('Ink', { InkList: [[65, 143, 92, 143]], BS: { W: 10 }, CA: 0.4, C: [1, 1, 0] })],
    'a see-through box': [note('Square', { IC: [1, 1, 0], CA: 0.3 })],
    'a frame': [note('Square', { C: [1, 0, 0] }), (page) => page.drawRectangle({ ...PATCH, borderColor: RED })],
    'a circle': [(page) => page.drawEllipse({ x: 78, y: 143, xScale: 19, yScale: 8, borderColor: RED })],
    'a circle by hand': [note('Ink', { InkList: [[60, 143, 66, 150, 90, 151, 98, 144, 91, 136, 67, 136, 58, 145]] })],
    'rules that graze the text': [147.5, 127.5, 107.5].map((y) => line(20, y, 280, y)),
    'the border of a cell': [line(80, 40, 80, 180)],
    'the curve of a chart': [path('M-40 90 L10 -10 L60 70 L200 60', { borderColor: RED })],
    'a link': [note('Link', { Contents: string('home') })],
    'a pop-up window': [note('Popup', { Contents: string('again') })],
    'hidden annotations': [
      note('StrikeOut', { F: 2 }),
      note('FreeText', { F: 32, DA, Contents: string('11.11'), C: [1, 1, 1] }),
    ],
    'an empty field': [(page) => addField(page, { Rect: OVER })],
  };

  it.each(Object.keys(harmless))('%s', async (name) => {
    const page = await marked(...harmless[name]!);
    expect(page.markups).toEqual([]);
    expect(rowsOf(page)).toEqual(ROWS);
  });
});

describe('covered print', () => {
  const whiteOut: Draw = (page) => page.drawRectangle({ ...PATCH, color: WHITE });
  const covers: Record<string, [text: string, ...Draw[]]> = {
    'typed text with no appearance': [
      '23.87',
      note('FreeText', { DA, Contents: string('23.87'), C: [1, 1, 1], Border: [0, 0, 0] }),
    ],
    'typed text with an appearance': [
      '23.87',
      (page) =>
        annotate(page, 'FreeText', {
          Rect: OVER,
          AP: appearance(page, 27, 13, '1 g 0 0 27 13 re f 0 g BT /F 10 Tf 1 3 Td (23.87) Tj ET'),
        }),
    ],
    'a field': [
      '23.87',
      (page) => addField(page, { Rect: OVER, V: string('23.87'), MK: { BG: [1, 1, 1] }, BS: { W: 0 } }),
    ],
    'a filled square': ['', note('Square', { IC: [0, 0, 0] })],
    'white-out': ['', whiteOut],
    'white-out and new text': [
      '23.87',
      whiteOut,
      (page, font) => page.drawText('23.87', { x: 66.1, y: 140, size: 10, font }),
    ],
    'a picture': [
      '',
      async (page, _, document) =>
        page.drawImage(await document.embedPng(await (await pictureOf(() => undefined, 30)).png().toBuffer()), PATCH),
    ],
  };

  it.each(Object.keys(covers))('is found under %s', async (name) => {
    const [text, ...draws] = covers[name]!;
    const page = await marked(...draws);
    expect(said(page)).toEqual([['covered', text, '23.45']]);
    expect(page.source).toBe('text-layer');
    expect(rowsOf(page)[1]!.replaceAll(' ', '')).toBe(`Length:${text}mm`);
  });

  it('is found under a stamp, and under a broad pen', async () => {
    expect(said(await marked(note('Stamp', {})))).toEqual([['covered', '', '23.45']]);
    expect(said(await marked(line(66, 143.5, 91, 143.5, 10)))).toEqual([['covered', '', '23.45']]);
  });
});

describe('a form field', () => {
  it('is read and listed when it has no appearance', async () => {
    const page = await marked((page) => addField(page, { Rect: EMPTY, V: string('11.9') }));
    expect(said(page)).toEqual([['filled', '11.9', '']]);
    expect(numbersOf(page)).toContain('11.9');
  });

  it.each([
    ['11.9', ['filled', '11.9', '']],
    ['11,90 mm', ['filled', '11.9', '']],
    ['12.4', ['covered', '11.9', '12.4']],
  ])('that holds 11.9 and shows %s', async (shown, expected) => {
    const page = await marked((page) => addField(page, { Rect: EMPTY, V: string('11.9'), AP: shows(page, shown) }));
    expect(said(page)).toEqual([expected]);
  });

  it('covers its default, also where that belongs to the parent of its widget', async () => {
    const own = await marked((page) => addField(page, { Rect: EMPTY, V: string('11.9'), DV: string('12.4') }));
    const inherited = await marked((page, font, document) => {
      const field = document.getForm().createTextField('width');
      field.setText('11.9');
      field.acroField.dict.set(pdf.PDFName.of('DV'), string('12.4'));
      field.addToPage(page, { x: 200, y: 95, width: 60, height: 16, font });
    });
    for (const page of [own, inherited]) expect(said(page)).toEqual([['covered', '11.9', '12.4']]);
  });
});

describe('added text', () => {
  it('may slant, as a stamp does', async () => {
    const page = await marked((page, font) =>
      page.drawText('Values invalid', { x: 180, y: 40, size: 12, font, rotate: pdf.degrees(8) }),
    );
    expect(said(page)).toEqual([['written', 'Values invalid', '']]);
  });

  it('is written where it hides nothing', async () => {
    const typed = await marked(note('FreeText', { Rect: EMPTY, DA, Contents: string('again') }));
    const stamped = await marked((page) => annotate(page, 'Stamp', { Rect: EMPTY, AP: shows(page, 'again') }));
    for (const page of [typed, stamped]) expect(said(page)).toEqual([['written', 'again', '']]);
  });

  it('is a note when it opens apart, however long and in whichever form', async () => {
    const long = 'Measure again. '.repeat(200).trim();
    const rich = '<?xml version="1.0"?><body><p>AL &lt; 22&#176;</p><p><b>check</b></p></body>';
    const page = await marked(
      note('Text', { Contents: string(long) }),
      note('Highlight', { QuadPoints: QUAD, RC: string(rich) }),
    );
    expect(said(page)).toEqual([
      ['note', long, ''],
      ['note', 'AL < 22°\ncheck', ''],
    ]);
    expect(rowsOf(page)).toEqual(ROWS);
  });

  it('keeps its place after content that leaves its coordinates changed', async () => {
    const page = await marked(
      (page) => page.pushOperators(pdf.scale(0.5, 0.5)),
      note('FreeText', { Rect: EMPTY, DA, Contents: string('again') }),
      note('FreeText', { Rect: [200, 55, 260, 71], DA, Contents: string('later') }),
    );
    expect(page.markups.map((markup) => textUnder(page, markup))).toEqual(['again', 'later']);
  });

  it('leaves a page what it inherits', async () => {
    const page = await marked(note('FreeText', { Rect: EMPTY, DA, Contents: string('again') }), (page, _, document) => {
      page.drawText('iiii', { x: 30, y: 20, size: 10, font: document.embedStandardFont(pdf.StandardFonts.Courier) });
      for (const key of ['MediaBox', 'Resources'].map(pdf.PDFName.of)) {
        page.node.Parent()!.set(key, page.node.get(key)!);
        page.node.delete(key);
      }
    });
    expect(page).toMatchObject(CARD);
    expect(rectOf(page, 'iiii').width).toBeCloseTo(24, 0);
    expect(rowsOf(page)[3]).toContain('again');
  });
});

describe('the place of a markup', () => {
  const strike = note('StrikeOut', { QuadPoints: QUAD });
  const scan: Draw = async (page, _, document) =>
    page.drawImage(await document.embedPng(await (await pictureOf()).png().toBuffer()), CARD);

  it.each([0, 90, 180, 270])('holds on a cropped page and a scan that are turned by %i°', async (angle) => {
    const turn: Draw = (page) => (page.setCropBox(10, 20, 280, 170), page.setRotation(pdf.degrees(angle)));
    for (const print of [drawRows, scan]) {
      const page = await firstPage(all(print, strike, note('Line', { L: [50, 123, 76, 123] }), turn));
      expect(page.markups.map((markup) => textUnder(page, markup))).toEqual(['23.45', '42.75']);
    }
  });

  it('holds inside a DICOM file, and after the page was drawn', async () => {
    const document = await openDocument(dicomOf([['00420011', 'OB', await pdfOf(drawRows, strike)]]));
    const first = await document.page(1);
    await first.secondOpinion(rectOf(first, '23.45'));
    const second = await document.page(2);
    const [x, y, width, height] = second.locate(second.markups[0]!.rect);
    expect(Math.hypot(x + width / 2 - LENGTH_CENTRE[0], y + height / 2 - LENGTH_CENTRE[1])).toBeLessThan(0.01);
  });

  it('on a scan tells ink from an empty place', async () => {
    const page = await firstPage(
      all(
        scan,
        note('FreeText', { DA, Contents: string('23.87'), C: [1, 1, 1] }),
        note('FreeText', { Rect: EMPTY, DA, Contents: string('again'), C: [1, 1, 1] }),
        note('Square', { Rect: [200, 50, 260, 70], IC: [1, 1, 1] }),
        (page) => page.drawRectangle({ x: 50, y: 117, width: 27, height: 13, color: WHITE }),
      ),
    );
    expect(said(page)).toEqual([
      ['covered', '', ''],
      ['covered', '23.87', ''],
      ['written', 'again', ''],
    ]);
  });
});

describe('a page with thousands of marks', () => {
  it('counts as covered when they are annotations', async () => {
    const page = await marked((page) => {
      for (let i = 0; i < 5000; i++) annotate(page, 'Square', { Rect: EMPTY, IC: [1, 1, 1] });
    });
    expect(page.markups).toEqual([{ kind: 'covered', rect: { x: 0, y: 0, ...CARD }, text: '', hidden: '' }]);
  });

  it('still shows its strike when they are lines', async () => {
    const hatch: Draw = (page) => {
      for (let i = 0; i < 30_000; i++)
        page.pushOperators(pdf.moveTo(200, 50 + i / 1000), pdf.lineTo(260, 55), pdf.stroke());
    };
    expect(said(await marked(hatch, line(66, 143, 91, 143)))).toEqual([['struck', '', '']]);
  });
});
