import {
  clip,
  concatTransformationMatrix,
  degrees,
  drawObject,
  endPath,
  fill,
  grayscale,
  popGraphicsState,
  pushGraphicsState,
  rectangle,
  rgb,
  setCharacterSqueeze,
  setFillingColor,
  type Color,
  type PDFOperator,
  type PDFPage,
} from 'pdf-lib';
import type { Typeface } from './typefaces.js';

export type Colour = [red: number, green: number, blue: number];
/** A colour, or a grey from 0 (black) to 1 (white). */
export type Ink = Colour | number;
export type Box = [x: number, y: number, width: number, height: number];

/** Red, green and blue, one byte each. */
export interface Bitmap {
  pixels: Uint8Array;
  width: number;
  height: number;
}

export interface TextStyle {
  size?: number;
  bold?: boolean;
  /** 0 is black, 1 white. */
  grey?: number;
  colour?: Ink;
  italic?: boolean;
  /** A factor on the width of the letters. */
  narrow?: number;
  /** Degrees, anticlockwise about the start of the text. */
  turn?: number;
  /** Cut off at the width given, as on a screen, and not set smaller. */
  clipped?: boolean;
  /** Within the width given. */
  align?: 'left' | 'centre' | 'right';
}

/** A text, the width that it may take, and its style. */
export type Cell = [text: string, width: number, style?: TextStyle];

export interface PlacedText {
  text: string;
  x: number;
  /** Of the baseline. */
  y: number;
  width: number;
  room: number;
  size: number;
  style: TextStyle;
}

export interface Placement {
  left: number;
  top: number;
  scale: number;
}

const BODY_SIZE = 9;
export const CELL_GAP = 4;
const ITALIC_DEGREES = 12;

/** One page, drawn on in the layout's own units, from the top left. */
export class Sheet {
  readonly texts: PlacedText[] = [];
  /** What a text's own style leaves open. */
  style: TextStyle = {};
  private readonly covers: [Box, Bitmap][] = [];

  constructor(
    private readonly page: PDFPage,
    private readonly typeface: Typeface,
    private readonly placement: Placement,
    readonly width: number,
    readonly height: number,
  ) {}

  /** A text too long for its width is set smaller, so that no language or font runs into the next cell. */
  text(x: number, y: number, [text, room, own]: Cell): void {
    if (!text.trim()) return;
    const style = { ...this.style, ...own };
    const unitWidth = this.unitWidth(text, style);
    const size = Math.min(this.sizeOf(style), style.clipped ? Infinity : (room - CELL_GAP) / unitWidth);
    const width = unitWidth * size;
    const indent = (room - CELL_GAP - width) * { left: 0, centre: 0.5, right: 1 }[style.align ?? 'left'];
    this.texts.push({ text, x: x + indent, y, width, room, size, style });
  }

  widthOf(text: string, own: TextStyle = {}): number {
    const style = { ...this.style, ...own };
    return this.unitWidth(text, style) * this.sizeOf(style);
  }

  row(x: number, y: number, cells: Cell[], style: TextStyle = {}): void {
    for (const [text, width, own] of cells) {
      this.text(x, y, [text, width, { ...style, ...own }]);
      x += width;
    }
  }

  /** Returns the baseline after the last row. */
  rows(x: number, y: number, step: number, rows: Cell[][], style: TextStyle = {}): number {
    rows.forEach((cells, index) => this.row(x, y + index * step, cells, style));
    return y + rows.length * step;
  }

  line(x1: number, y1: number, x2: number, y2: number, ink: Ink = 0.2, thickness = 0.6): void {
    const [start, end] = [this.onPaper(x1, y1), this.onPaper(x2, y2)];
    this.page.drawLine({ start, end, thickness, color: colorOf(ink) });
  }

  frame(x: number, y: number, width: number, height: number): void {
    this.page.drawRectangle({ ...this.box(x, y, width, height), borderWidth: 0.6, borderColor: grayscale(0.25) });
  }

  fill(x: number, y: number, width: number, height: number, ink: Ink): void {
    this.page.drawRectangle({ ...this.box(x, y, width, height), color: colorOf(ink) });
  }

  disc(x: number, y: number, radius: number, colour: Colour): void {
    this.page.drawCircle({ ...this.onPaper(x, y), size: radius * this.placement.scale, color: rgb(...colour) });
  }

  ring(x: number, y: number, radius: number, ink: Ink = 0.1): void {
    const size = radius * this.placement.scale;
    this.page.drawCircle({ ...this.onPaper(x, y), size, borderWidth: 0.7, borderColor: colorOf(ink) });
  }

  /** Squares of one unit. */
  dots(places: [x: number, y: number][], ink: Ink): void {
    const squares = places.map(([x, y]) => this.outline([x, y, 1, 1]));
    this.page.pushOperators(pushGraphicsState(), setFillingColor(colorOf(ink)), ...squares, fill(), popGraphicsState());
  }

  picture(place: Box, { pixels, width: Width, height: Height }: Bitmap): void {
    const { context } = this.page.doc;
    const entries = { Type: 'XObject', Subtype: 'Image', Width, Height, ColorSpace: 'DeviceRGB', BitsPerComponent: 8 };
    const name = this.page.node.newXObject('Image', context.register(context.flateStream(pixels, entries)));
    const { x, y, width, height } = this.box(...place);
    const stretch = concatTransformationMatrix(width, 0, 0, height, x, y);
    this.page.pushOperators(pushGraphicsState(), stretch, drawObject(name), popGraphicsState());
  }

  /** A picture that hides the texts beneath it. */
  cover(place: Box, bitmap: Bitmap): void {
    this.covers.push([place, bitmap]);
  }

  /** Writes the texts, last, in the order given: a PDF's stream need not follow the order of reading. */
  finish(order: (a: PlacedText, b: PlacedText) => number): void {
    for (const text of this.texts.toSorted(order)) this.write(text);
    for (const [place, bitmap] of this.covers) this.picture(place, bitmap);
  }

  private write({ text, x, y, room, size, style }: PlacedText): void {
    const state = [
      ...(style.narrow ? [setCharacterSqueeze(100 * style.narrow)] : []),
      ...(style.clipped ? [this.outline([x, y - 2 * size, room, 3 * size]), clip(), endPath()] : []),
    ];
    if (state.length > 0) this.page.pushOperators(pushGraphicsState(), ...state);
    const look = {
      size: size * this.placement.scale,
      color: colorOf(style.colour ?? style.grey ?? 0),
      rotate: degrees(style.turn ?? 0),
      ySkew: degrees(style.italic ? ITALIC_DEGREES : 0),
    };
    for (const run of this.typeface.runs(text, style.bold ?? false)) {
      this.page.drawText(run.text, { ...this.onPaper(x, y), font: run.font, ...look });
      x += run.font.widthOfTextAtSize(run.text, size) * (style.narrow ?? 1);
    }
    if (state.length > 0) this.page.pushOperators(popGraphicsState());
  }

  private sizeOf(style: TextStyle): number {
    return (style.size ?? BODY_SIZE) * this.typeface.scale;
  }

  private unitWidth(text: string, { bold = false, narrow = 1 }: TextStyle): number {
    return (
      narrow * this.typeface.runs(text, bold).reduce((sum, run) => sum + run.font.widthOfTextAtSize(run.text, 1), 0)
    );
  }

  private outline(place: Box): PDFOperator {
    const { x, y, width, height } = this.box(...place);
    return rectangle(x, y, width, height);
  }

  private onPaper(x: number, y: number): { x: number; y: number } {
    const { left, top, scale } = this.placement;
    return { x: left + x * scale, y: this.page.getHeight() - top - y * scale };
  }

  private box(x: number, y: number, width: number, height: number): Record<'x' | 'y' | 'width' | 'height', number> {
    const { scale } = this.placement;
    return { ...this.onPaper(x, y + height), width: width * scale, height: height * scale };
  }
}

function colorOf(ink: Ink): Color {
  return typeof ink === 'number' ? grayscale(ink) : rgb(...ink);
}
