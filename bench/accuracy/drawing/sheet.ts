import { grayscale, rgb, type PDFPage } from 'pdf-lib';
import type { Typeface } from './typefaces.js';

export interface TextStyle {
  size?: number;
  bold?: boolean;
  /** 0 is black, 1 white. */
  grey?: number;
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
  size: number;
  style: TextStyle;
}

export interface Placement {
  left: number;
  top: number;
  scale: number;
}

const BODY_SIZE = 9;
const CELL_GAP = 4;

/** One page, drawn on in the layout's own units, from the top left. */
export class Sheet {
  readonly texts: PlacedText[] = [];

  constructor(
    private readonly page: PDFPage,
    private readonly typeface: Typeface,
    private readonly placement: Placement,
    readonly width: number,
    readonly height: number,
  ) {}

  /** A text too long for its width is set smaller, so that no language or font runs into the next cell. */
  text(x: number, y: number, [text, room, style = {}]: Cell): void {
    if (!text.trim()) return;
    const runs = this.typeface.runs(text, style.bold ?? false);
    const unitWidth = runs.reduce((sum, run) => sum + run.font.widthOfTextAtSize(run.text, 1), 0);
    const size = Math.min((style.size ?? BODY_SIZE) * this.typeface.scale, (room - CELL_GAP) / unitWidth);
    const width = unitWidth * size;
    const indent = (room - CELL_GAP - width) * { left: 0, centre: 0.5, right: 1 }[style.align ?? 'left'];
    this.texts.push({ text, x: x + indent, y, width, size, style });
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

  line(x1: number, y1: number, x2: number, y2: number, grey = 0.2): void {
    const [start, end] = [this.onPaper(x1, y1), this.onPaper(x2, y2)];
    this.page.drawLine({ start, end, thickness: 0.6, color: grayscale(grey) });
  }

  frame(x: number, y: number, width: number, height: number): void {
    this.page.drawRectangle({ ...this.box(x, y, width, height), borderWidth: 0.6, borderColor: grayscale(0.25) });
  }

  fill(x: number, y: number, width: number, height: number, grey: number): void {
    this.page.drawRectangle({ ...this.box(x, y, width, height), color: grayscale(grey) });
  }

  disc(x: number, y: number, radius: number, colour: [number, number, number]): void {
    this.page.drawCircle({ ...this.onPaper(x, y), size: radius * this.placement.scale, color: rgb(...colour) });
  }

  /** Writes the texts, last, in the order given: a PDF's stream need not follow the order of reading. */
  finish(order: (a: PlacedText, b: PlacedText) => number): void {
    for (const { text, x, y, size, style } of this.texts.toSorted(order)) {
      let left = x;
      for (const run of this.typeface.runs(text, style.bold ?? false)) {
        const look = { font: run.font, size: size * this.placement.scale, color: grayscale(style.grey ?? 0) };
        this.page.drawText(run.text, { ...this.onPaper(left, y), ...look });
        left += run.font.widthOfTextAtSize(run.text, size);
      }
    }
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
