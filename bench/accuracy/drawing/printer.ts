import { PDFDocument } from 'pdf-lib';
import type { Random } from '../random.js';
import { Sheet, type PlacedText, type Placement } from './sheet.js';
import { embedTypeface, type Typeface, type TypefaceName } from './typefaces.js';

/** The area that a layout draws in, in its own units. */
const AREAS = { portrait: [530, 720], landscape: [730, 510], slip: [200, 560] } as const;
/** A4, US Letter and B5, in points. */
const PAPERS = [
  [595, 842],
  [595, 842],
  [612, 792],
  [516, 729],
] as const;
const SLIP_PAPER = [227, 600] as const;
const MIN_MARGIN = 12;

export type Size = readonly [width: number, height: number];

const STREAM_ORDERS: ((a: PlacedText, b: PlacedText) => number)[] = [
  () => 0,
  (a, b) => a.y - b.y || a.x - b.x,
  (a, b) => a.x - b.x || a.y - b.y,
  (a, b) => Number(/\d/.test(a.text)) - Number(/\d/.test(b.text)),
];

/** One clinic's printer: its paper, margins and typeface. */
export class Printer {
  readonly sheets: Sheet[] = [];
  private readonly paper: readonly [number, number];
  private readonly zoom: number;
  private readonly offset: number;

  private constructor(
    private readonly pdf: PDFDocument,
    private readonly typeface: Typeface,
    private readonly random: Random,
  ) {
    this.paper = random.pick(PAPERS);
    this.zoom = random.between(0.9, 1);
    this.offset = random.between(0.3, 0.7);
  }

  static async open(random: Random, typeface: TypefaceName, withChinese: boolean, typeSize = 1): Promise<Printer> {
    const pdf = await PDFDocument.create({ updateMetadata: false });
    const embedded = await embedTypeface(pdf, typeface, withChinese);
    return new Printer(pdf, { ...embedded, scale: embedded.scale * typeSize }, random);
  }

  newSheet(format: keyof typeof AREAS = 'portrait'): Sheet {
    const [width, height] = AREAS[format];
    const [short, long] = format === 'slip' ? SLIP_PAPER : this.paper;
    const [paperWidth, paperHeight] = format === 'landscape' ? [long, short] : [short, long];
    const fit = Math.min((paperWidth - 2 * MIN_MARGIN) / width, (paperHeight - 2 * MIN_MARGIN) / height);
    const scale = fit * this.zoom;
    const left = Math.max(MIN_MARGIN, (paperWidth - width * scale) * this.offset);
    const placement = { left, top: (paperHeight - height * scale) / 2, scale };
    return this.add([paperWidth, paperHeight], placement, [width, height]);
  }

  /** For a layout that has its own margins, which the printer still shrinks and shifts a little. */
  newPage([width, height]: Size): Sheet {
    const scale = (1 + this.zoom) / 2;
    const slack = (1 - scale) * this.offset;
    return this.add([width, height], { left: width * slack, top: height * slack, scale }, [width, height]);
  }

  /** Filled to its edges, one point to a unit. */
  newScreen(size: Size): Sheet {
    return this.add(size, { left: 0, top: 0, scale: 1 }, size);
  }

  finish(): Promise<Uint8Array> {
    const order = this.random.pick(STREAM_ORDERS);
    for (const sheet of this.sheets) sheet.finish(order);
    return this.pdf.save();
  }

  private add(paper: Size, placement: Placement, area: Size): Sheet {
    const sheet = new Sheet(this.pdf.addPage([...paper]), this.typeface, placement, ...area);
    this.sheets.push(sheet);
    return sheet;
  }
}
