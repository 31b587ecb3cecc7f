import {
  BiomError,
  EVIDENCE,
  getLabel,
  getNumber,
  LABEL_PATHS,
  LABELS,
  NUMBER_SLOTS,
  type ErrorBody,
  type FieldCheck,
} from '#biometry';
import type { Outline, PagedDocument } from '#pages';
import type { LocalReading } from '../local-reading.js';
import type { Plugin } from '../plugin.js';
import { readReport } from '../read-report.js';
import { verify } from '../verdict/verify.js';
import { describeReport } from './describe-report.js';
import { shortNameOf } from './names.js';

export interface Explanation {
  /** A file that is refused is explained all the same. */
  reading: LocalReading | { refusal: ErrorBody };
  text: string;
  /** What to draw on each page that was read, from the first. */
  outlines: Outline[][];
}

const COLOURS = { confirmed: '#1b7f3b', unconfirmed: '#d97706', conflict: '#d32f2f' };

/** Reads a file, and says why each number was taken, left or doubted. */
export async function explainReport(document: PagedDocument, plugins: Plugin[]): Promise<Explanation> {
  const [lines, outlines, parts]: [string[], Outline[][], number[]] = [[], [], []];
  let reading: Explanation['reading'] | undefined;
  try {
    reading = await readReport(document, plugins, (page, report) => {
      parts.push(page.number);
      const description = describeReport(page, report, parts.filter((number) => number === page.number).length);
      lines.push(...description.lines, '');
      (outlines[page.number - 1] ??= []).push(...description.outlines);
    });
    const { verification, ...values } = verify(reading, null);
    const entries = [
      ...NUMBER_SLOTS.map(
        ({ eye, field, path }) =>
          [shortNameOf(eye, field), getNumber(values, eye, field), verification.fields[path]] as const,
      ),
      ...LABEL_PATHS.map((path) => [LABELS[path], getLabel(values.data, path), verification.labels?.[path]] as const),
    ];
    lines.push(`Result: ${verification.status}.`);
    for (const [name, value, check] of entries) {
      if (!check) continue;
      lines.push(...describeCheck(name, value, check));
      if (check.page && check.box)
        outlines[check.page - 1]?.push({ box: check.box, colour: COLOURS[check.state], caption: name });
    }
    lines.push(...verification.warnings.map(({ code, message }) => `  ${code}: ${message}`));
  } catch (error) {
    if (!(error instanceof BiomError) || !['MULTIPLE_PATIENTS', 'NO_BIOMETRY_FOUND'].includes(error.code)) throw error;
    reading = { refusal: error.toBody() };
    lines.push(`Refused: ${error.message}`);
  }
  return { reading, text: `${lines.join('\n')}\n`, outlines };
}

function describeCheck(name: string, value: number | string | null, check: FieldCheck<unknown>): string[] {
  const { state, candidates, evidence = [], doubts = [] } = check;
  const offered = candidates ? ` between ${candidates.join(', ')}` : '';
  const witnesses = evidence.length > 0 ? ` Evidence: ${evidence.map((witness) => EVIDENCE[witness]).join('; ')}.` : '';
  return [
    `  ${name} ${value ?? '(none)'}: ${state}${offered}.${witnesses}`,
    ...doubts.map(({ kind, reason }) => `    Doubt of ${kind}: ${reason}`),
  ];
}
