import { EYE_LABELS } from '#biometry';
import type { Outline, Page, Rect } from '#pages';
import type { Report } from '../interpret.js';
import type { PlacedCell } from '../layout/layout.js';
import { isLetter } from '../layout/reports.js';
import { UNWANTED } from '../layout/unwanted.js';
import { isField } from '../quantities.js';
import { around, bottomOf, rightOf } from '../text/geometry.js';
import { printedOf } from '../text/tokens.js';
import { shortNameOf } from './names.js';

export interface Description {
  lines: string[];
  outlines: Outline[];
}

const COLOURS = {
  report: '#444444',
  right_eye: '#1565c0',
  left_eye: '#8e24aa',
  witness: '#00838f',
  left: '#8d8d8d',
  markup: '#d81b60',
};

/** How one report was cut into blocks and tables, and what became of each number that a label claims. */
export function describeReport(page: Page, report: Report, place: number): Description {
  const { layout, readings } = report;
  if (layout.sheet.words.length === 0) return { lines: [`Page ${page.number}: no words were found.`], outlines: [] };
  const outline = (rect: Rect, colour: string, caption?: string, tinted?: boolean): Outline => ({
    box: page.locate(rect),
    colour,
    caption,
    tinted,
  });
  const frame = around(layout.sheet.words);
  const what =
    readings.length > 0 ? `read by ${report.reader}` : isLetter(layout.sheet.tokens) ? 'a letter' : 'no measurements';
  const blocks = blocksOf(report, frame);
  const left = report.isPlugged
    ? []
    : layout.cells.filter((cell) => !readings.some((reading) => isOf(cell, reading.rect)));
  const witnesses = readings.filter(({ field }) => !isField(field));
  const tables = layout.lensTables.map(({ rect, calculation }) => ({
    rect,
    name: calculation?.formula ?? 'not checked',
  }));
  return {
    lines: [
      `Page ${page.number}, part ${place} (${page.source}): ${what}.`,
      `  Blocks: ${blocks.map(({ eye }) => EYE_LABELS[eye]).join(', ') || 'none'}. Lens tables: ${tables.map(({ name }) => name).join(', ') || 'none'}.`,
      ...readings.map(({ eye, field, value, cell }) => {
        const label = cell ? `, by its label "${labelOf(cell)}"` : '';
        return `  Took ${value} as ${shortNameOf(eye, field)}${label}${isField(field) ? '' : ', to check others by'}.`;
      }),
      ...left.map((cell) => `  Left ${cell.first.text}, by "${labelOf(cell)}": it ${whyLeft(cell)}.`),
    ],
    outlines: [
      outline(frame, COLOURS.report, `part ${place}: ${what}`),
      ...blocks.map(({ rect, eye }) => outline(rect, COLOURS[eye], EYE_LABELS[eye], true)),
      ...layout.sheet.figures.map((rect) => outline(rect, COLOURS.left, 'figure')),
      ...tables.map(({ rect, name }) => outline(rect, COLOURS.witness, `lens table: ${name}`)),
      ...witnesses.map(({ rect }) => outline(rect, COLOURS.witness)),
      ...left.map(({ rect }) => outline(rect, COLOURS.left)),
      ...(place === 1 ? page.markups : []).map(({ rect, kind }) => outline(rect, COLOURS.markup, kind)),
    ],
  };
}

const isOf = ({ length, power, radius, axis }: PlacedCell, rect: Rect): boolean =>
  [length, power, radius, axis].some((figure) => figure?.token.rect === rect);

const labelOf = ({ entry }: PlacedCell): string => printedOf(entry.label);

function whyLeft({ first, unwanted, eye }: PlacedCell): string {
  if (unwanted) return UNWANTED[unwanted];
  if (first.kind === 'blank') return 'marks a value that was not measured';
  return eye ? 'is a single reading, is not needed, or has a better-labelled rival' : "stands under no eye's heading";
}

function blocksOf({ layout: { bands } }: Report, frame: Rect): { eye: keyof typeof EYE_LABELS; rect: Rect }[] {
  return bands.flatMap(({ top, columns }, index) => {
    const [y, bottom] = [Math.max(top, frame.y), bands[index + 1]?.top ?? bottomOf(frame)];
    return columns.flatMap(({ eye, until }, at) => {
      const [x, right] = [Math.max(columns[at - 1]?.until ?? frame.x, frame.x), Math.min(until, rightOf(frame))];
      return eye && right > x && bottom > y ? { eye, rect: { x, y, width: right - x, height: bottom - y } } : [];
    });
  });
}
