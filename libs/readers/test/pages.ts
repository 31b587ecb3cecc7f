import {
  getNumber,
  NUMBER_SLOTS,
  type FieldPath,
  type LabelPath,
  type Measurements,
  type Verification,
} from '#biometry';
import type { DicomDataset, Markup, Page, PagedDocument, Rect, Word } from '#pages';
import { readReport, verify, type Plugin } from '#readers';
import { DOUBTS } from '../src/verdict/doubts.js';

export type Result = Measurements & { verification: Verification };

const [CHARACTER, HEIGHT, ROW, MARGIN] = [6, 10, 14, 30];

export interface Print {
  text: string;
  source: Page['source'];
  /** The page as the second recogniser sees it; null when it sees nothing. */
  second: string | null;
  confidence: number;
  /** What people did to the page, each at the first print of the text `at`. */
  markups?: (Partial<Markup> & Pick<Markup, 'kind'> & { at: string })[];
  /** Texts with a pen's stroke through them. */
  penned?: string[];
}

/** A text layer, laid out as the string is in a fixed-width font. ▇ is ink that is no text. */
export const typed = (text: string): Print => ({ text, source: 'text-layer', second: text, confidence: 1 });

export const scanned = (text: string, options: Partial<Print> = {}): Print => ({
  ...{ text, source: 'ocr', second: text, confidence: 0.98 },
  ...options,
});

function toPage({ text, source, second, confidence, markups = [], penned = [] }: Print, number: number): Page {
  const lines = text.split('\n');
  const width = 2 * MARGIN + CHARACTER * Math.max(...lines.map((line) => line.length));
  const height = 2 * MARGIN + ROW * lines.length;
  const words = lines.flatMap((line, row) =>
    [...line.matchAll(/[^\s▇]+/g)].map(({ 0: word, index }): Word => {
      const x = MARGIN + index * CHARACTER;
      return {
        text: word,
        rect: { x, y: MARGIN + row * ROW, width: word.length * CHARACTER, height: HEIGHT },
        confidence,
        edges: word.split('').map((_, at) => [x + at * CHARACTER, x + (at + 1) * CHARACTER]),
      };
    }),
  );
  const seenIn = ({ x, y, width }: Rect): string | undefined =>
    second?.split('\n')[(y - MARGIN) / ROW]?.slice((x - MARGIN) / CHARACTER, (x + width - MARGIN) / CHARACTER);
  const placeOf = (printed: string): Rect => {
    const row = lines.findIndex((line) => line.includes(printed));
    const x = MARGIN + lines[row]!.indexOf(printed) * CHARACTER;
    return { x, y: MARGIN + row * ROW, width: printed.length * CHARACTER, height: HEIGHT };
  };
  const inkIn = ({ x, y, width }: Rect): string =>
    lines[Math.round((y - MARGIN) / ROW)]?.slice((x - MARGIN) / CHARACTER, (x + width - MARGIN) / CHARACTER) ?? '';
  return {
    ...{ number, width, height, source },
    words: words.reverse(),
    markups: markups.map(({ at, ...markup }) => ({ text: '', hidden: '', rect: placeOf(at), ...markup })),
    hasInk: (rect) => Promise.resolve(/[^\s-]/.test(inkIn(rect))),
    isStruckOut: (rect) => Promise.resolve(penned.includes(inkIn(rect))),
    locate: (rect) => [rect.x / width, rect.y / height, rect.width / width, rect.height / height],
    secondOpinion: (rect) => Promise.resolve(seenIn(rect) ?? null),
  };
}

export function documentOf(prints: Print[], dicom: DicomDataset | null = null): PagedDocument {
  return { pageCount: prints.length, dicom, page: (number) => Promise.resolve(toPage(prints[number - 1]!, number)) };
}

/** Through JSON, as between processes. */
export async function check(
  document: PagedDocument,
  model: Measurements | null = null,
  plugins: Plugin[] = [],
): Promise<Result> {
  return verify(JSON.parse(JSON.stringify(await readReport(document, plugins))), model);
}

export const read = (...prints: Print[]): Promise<Result> => check(documentOf(prints));

/** Every number in a line: "OD AL 23.45, K1 43.1?; OS AL (24, 29)". `?` is unconfirmed, and brackets hold a conflict. */
export function numbersOf(result: Result): string {
  const ofEye = (side: string, name: string): string[] => {
    const values = NUMBER_SLOTS.filter(({ eye }) => eye === side).flatMap(({ eye, field, path }) => {
      const check = result.verification.fields[path];
      if (!check) return [];
      const label = field.replace('_magnitude', '').replace('_axis', '@').replace('keratometric_index', 'n');
      const doubt = { confirmed: '', unconfirmed: '?', conflict: `(${check.candidates?.join(' ')})` }[check.state];
      return [`${label} ${getNumber(result, eye, field) ?? ''}${doubt}`];
    });
    return values.length > 0 ? [`${name} ${values.join(', ')}`] : [];
  };
  return [...ofEye('right_eye', 'OD'), ...ofEye('left_eye', 'OS')].join('; ');
}

export const warningsOf = ({ verification }: Result): string[] => verification.warnings.map(({ code }) => code);

/** The names of the doubts that a number or a label is left with. */
export function doubtsOf({ verification: { fields, labels } }: Result, path: FieldPath | LabelPath): string[] {
  const { doubts = [] } = { ...fields, ...labels }[path] ?? {};
  return doubts.map((doubt) => Object.entries(DOUBTS).find(([, { reason }]) => reason === doubt.reason)![0]);
}
