import type { Gender } from '#biometry';
import type { Rect } from '#pages';
import { datesIn } from '../dates.js';
import { gapX } from '../layout/geometry.js';
import { spanOf } from '../layout/lines.js';
import type { Sheet } from '../layout/sheet.js';
import { after, before, isSpeck, phraseOf, type Row, type Token } from '../layout/tokens.js';
import { unanimous } from '../lists.js';
import type { PrintedHeader } from '../plugin.js';
import { isHeader, isMeasure, type HeaderTerm } from '../vocabulary/terms.js';

export interface HeaderText {
  text: string;
  rect: Rect;
}

export interface SheetHeader extends PrintedHeader {
  /** Where the id and the dates stand, for a second look. */
  places?: Partial<Record<'id' | 'birthDate' | 'examDate', Rect>>;
  /** Further birth dates and examination dates under the same labels, as when two reports share a page. */
  repeats?: { birthDates: string[]; ids: string[] };
}

const ID = /^[#\s]*([\p{L}\d][\p{L}\d_/.-]*(?: \d+(?![\d./:-]))*)/u;

const NAME_AND_BIRTH_DATE = /^(\p{L}[^\t\d:]*?)[,，.\s]+(\d[\d./-]{5,9})(?=\s|$)/u;

export function readHeader(sheet: Sheet): SheetHeader {
  const labels = sheet.tokens.filter(isHeaderLabel);
  const all = (term: HeaderTerm, accept: (text: string) => string | undefined): HeaderText[] =>
    labels
      .filter((label) => label.term === term)
      .flatMap((label) => {
        for (const { row, start, end } of [textBeside(label), textBelow(label, sheet.rows)].filter(
          (place) => place !== null,
        )) {
          const whole = row.text.slice(start, end);
          const text = accept(whole);
          const offset = Math.max(0, text ? whole.indexOf(text) : 0);
          if (text) return [{ text, rect: spanOf(row, start + offset, start + offset + text.length).rect }];
        }
        return [];
      });

  const patientIds = withDigitsFirst(all('patientId', asId));
  const ids = patientIds.length > 0 ? patientIds : all('id', asId).slice(0, 1);
  const labelledBirthDates = all('birthDate', asDate);
  const firstLine = labelledBirthDates.length === 0 ? unlabelledLine(sheet) : null;
  const birthDates = firstLine ? [firstLine.birthDate] : labelledBirthDates;
  const [examDate] = [...all('examDate', asDate), ...all('date', asDate)];
  const [name, family, given] = (['name', 'familyName', 'givenName'] as const).map(
    (term) => all(term, (text) => asName(sheet.source === 'ocr' ? mendName(text) : text))[0]?.text,
  );
  const parts = family ? [family, given ?? name] : [name, given];
  return {
    name: parts.filter(Boolean).join(', ') || (firstLine?.name ?? nameAboveId(sheet, labels)),
    id: ids[0]?.text,
    birthDate: birthDates[0]?.text,
    examDate: examDate?.text,
    gender: readGender(sheet),
    places: { id: ids[0]?.rect, birthDate: birthDates[0]?.rect, examDate: examDate?.rect },
    repeats: { birthDates: birthDates.slice(1).map(({ text }) => text), ids: ids.slice(1).map(({ text }) => text) },
  };
}

/** A title such as "Record: biometry" looks like an id. */
function withDigitsFirst(ids: HeaderText[]): HeaderText[] {
  const numbered = ids.filter(({ text }) => /\d/.test(text));
  return numbered.length > 0 ? numbered : ids;
}

/** The MS-39 begins with "FAMILY, Given" and no label, straight above the id. */
function nameAboveId({ rows: [top, next] }: Sheet, labels: Token[]): string | undefined {
  const opener = next?.tokens[0];
  const isAboveId = opener && labels.includes(opener) && /^(id|patientId|birthDate)$/.test(opener.term ?? '');
  return isAboveId ? /^\p{Lu}[\p{Lu} '-]+, ?\p{L}[\p{L} '-]*(?=\t|$)/u.exec(top?.text ?? '')?.[0] : undefined;
}

/** EyeSuite begins with "family, given, birth date", and no labels. */
function unlabelledLine({ rows, text, source }: Sheet): { name: string; birthDate: HeaderText } | null {
  const firstValues = rows.findIndex(({ tokens }) => tokens.some(({ term }) => term === 'AL' || term === 'K1'));
  if (firstValues < 0 || !/EyeSuite|\(CID\)|[EL]S ?900|\[D\/mm/i.test(text)) return null;
  for (const row of rows.slice(0, firstValues)) {
    const [line, name, date] = NAME_AND_BIRTH_DATE.exec(row.text) ?? [];
    if (!line || !name || !date || datesIn(date).length === 0 || !/[,，.]/.test(line.slice(0, -date.length))) continue;
    const { rect } = spanOf(row, line.length - date.length, line.length);
    const spelt = source === 'ocr' ? mendName(name) : name;
    return { name: /[,，]/.test(spelt) ? spelt : spelt.replace('.', ','), birthDate: { text: date, rect } };
  }
  return null;
}

/** "Calibration date" is not "Date", and "the patient should…" is no label. */
function isHeaderLabel(token: Token): boolean {
  if (!isHeader(token.term)) return false;
  const previous = before(token);
  if (previous?.phrase !== token.phrase || isSpeck(previous)) return true;
  const isVague = token.term === 'date' || token.term === 'id' || token.text === 'name';
  const followsLabel = phraseOf(token).some((other) => other.index < token.index - 1 && isHeader(other.term));
  if (previous.kind === 'word' || previous.kind === 'term') return token.introduces && (!isVague || followsLabel);
  return true;
}

interface Place {
  row: Row;
  start: number;
  end: number;
}

function textBeside(label: Token): Place | null {
  const { row } = label;
  const start = label.end + (/^(?:[\s.:：=#)°º]|\([^\d)]*\))*/.exec(row.text.slice(label.end))?.[0].length ?? 0);
  const first = row.tokens.find((token) => token.start >= start);
  if (!first || (first.phrase !== label.phrase && endsValue(first, true))) return null;
  if (first.rect.x - label.rect.x > 30 * label.rect.height) return null;
  return { row, start, end: endOfValue(first, start) };
}

function textBelow(label: Token, rows: Row[]): Place | null {
  if (phraseOf(label).some((token) => token !== label && !token.bracketed)) return null;
  const first = rows
    .slice(label.row.index + 1, label.row.index + 4)
    .filter(({ y }) => y - label.row.y < 2.6 * label.rect.height)
    .flatMap(({ tokens }) => tokens)
    .find((token) => gapX(token.rect, label.rect) < 0);
  const [opener] = first ? phraseOf(first) : [];
  if (!opener || endsValue(opener, true)) return null;
  return { row: opener.row, start: opener.start, end: endOfValue(opener, opener.start) };
}

function endOfValue(first: Token, start: number): number {
  const { text, tokens } = first.row;
  const next = tokens.slice(first.index).find((token) => token.phrase === first.phrase && endsValue(token, false));
  const gap = text.indexOf('\t', start);
  return Math.min(next?.start ?? Infinity, gap < 0 ? text.length : gap);
}

/** A name can spell a label ("Page", "Born"), so within a phrase a label needs its colon or a number after it. */
function endsValue(token: Token, opensPhrase: boolean): boolean {
  const isLabel = isHeader(token.term) || isMeasure(token.term);
  if (opensPhrase) return phraseOf(token)[0]?.introduces === true || (isLabel && phraseOf(token).length === 1);
  return token.introduces
    ? token.kind !== 'number'
    : isHeader(token.term) && after(token)?.kind !== 'word' && token.term !== 'otherHeader' && token.term !== 'name';
}

/** OCR drops spaces, which would cost an initial, and reads O as zero and ß as a capital. */
function mendName(text: string): string {
  return text
    .replace(/(?<!\d)0(?=['\p{L}])/gu, 'O')
    .replace(/(?<=Wei|Rei|Gro|Strau)[BS]/g, 'ß')
    .replace(/(?<=\p{Ll}{2})(?<!Mac|Van)(?=\p{Lu}\p{Ll})/gu, ' ');
}

function asName(text: string): string | undefined {
  const name = /^[\p{L}\p{M}][\p{L}\p{M} ,，.'’^-]*/u.exec(text)?.[0] ?? '';
  const isWhole = !/^\d/.test(text.slice(name.length)) || /[ ,]$/.test(name);
  const trimmed = name.replace(/^(mr|mrs|ms|miss|herr|frau|sra?|mme)\.? /i, '').replace(/[ ,.-]+$/, '');
  return isWhole && trimmed.length > 1 && trimmed.split(' ').length <= 7 ? trimmed : undefined;
}

function asId(text: string): string | undefined {
  const id = ID.exec(text)?.[1]?.replace(/[./-]+$/, '');
  return id && (/\d/.test(id) || id === text.trim()) ? id : undefined;
}

/** Text that no built-in pattern fits is kept if it has digits, for a plug-in's parser. */
function asDate(text: string): string | undefined {
  const plain = text.trim();
  if (datesIn(plain).length === 0) return /\d.*\d.*\d/.test(plain) ? plain : undefined;
  return /^\d+[./-]\d+[./-]\d{2,4}(?= |$)/.exec(plain)?.[0] ?? plain;
}

function readGender({ tokens }: Sheet): Gender | undefined {
  const genders = tokens.flatMap((token): Gender[] => {
    const isLabelled =
      before(token)?.term === 'gender' ||
      (before(token)?.kind === 'slash' && token.row.tokens.some(({ term }) => term === 'gender'));
    if (token.term === 'male' || token.term === 'female') {
      const isInName = phraseOf(token).some(
        (other) => other.kind === 'word' && Math.abs(other.index - token.index) === 1 && !other.introduces,
      );
      return isLabelled || !isInName ? [token.term === 'male' ? 'Male' : 'Female'] : [];
    }
    return isLabelled && /^[mfw]$/.test(token.text) ? [token.text === 'm' ? 'Male' : 'Female'] : [];
  });
  return unanimous(genders) ?? undefined;
}
