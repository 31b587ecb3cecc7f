import type { Gender } from '#biometry';
import type { Rect } from '#pages';
import type { Profile } from '../devices/profile.js';
import { NAME_LINE_SIGNS } from '../devices/profiles/haag-streit.js';
import { datesIn } from './dates.js';
import { gapX } from '../text/geometry.js';
import { spanOf } from '../text/lines.js';
import { formTextOf, placeOf, type Sheet } from '../text/sheet.js';
import { after, before, isSpeck, phraseText, type Row, type Token } from '../text/tokens.js';
import { unanimous } from '../lists.js';
import { fold } from '../vocabulary/lookup.js';
import { isHeader, isMeasure, type HeaderTerm } from '../vocabulary/terms.js';

export interface HeaderText {
  text: string;
  /** A plug-in gives none. */
  rect?: Rect;
}

export type Header = Partial<Record<'name' | 'id' | 'birthDate' | 'examDate', HeaderText>> & { gender?: Gender };

/** One place where the page says whom it is about. */
export interface IdentityMark {
  kind: HeaderTerm;
  text: string;
  /** Where the text stands, and where its label does. */
  place: Rect;
  rect: Rect;
}

const ID = /^[#\s]*([\p{L}\d][\p{L}\d_/.-]*(?: \d+(?![\d./:-]))*)/u;
const NAME_AND_DATE = /^(\p{L}[^\d:]*?)[,，.]\s*((?:\d|\p{L}{3,9}\.? ?\d).*)$/u;
const IDENTITY: HeaderTerm[] = ['name', 'familyName', 'patientId', 'id', 'birthDate'];

export const identityMarks = (sheet: Sheet): IdentityMark[] =>
  marksOn(sheet).filter(({ kind }) => IDENTITY.includes(kind));

export function readHeader(sheet: Sheet, { unlabelled = [] }: Partial<Profile> = {}): Header {
  const marks = [...unlabelled.flatMap((pattern) => marksMatching(pattern, sheet)), ...marksOn(sheet)];
  const first = (...kinds: HeaderTerm[]): HeaderText | undefined => {
    const [mark] = kinds.flatMap((wanted) => marks.filter(({ kind }) => kind === wanted));
    return mark && { text: mark.text, rect: mark.place };
  };
  const [name, family, given] = [first('name')?.text, first('familyName')?.text, first('givenName')?.text];
  const whole = (family ? [family, given ?? name] : [name, given]).filter(Boolean).join(', ') || nameAboveId(sheet);
  const rect = (family ?? given) ? undefined : first('name')?.rect;
  return {
    name: whole ? { text: whole, rect } : undefined,
    id: first('patientId', 'id'),
    birthDate: first('birthDate'),
    examDate: first('examDate', 'date'),
    gender: readGender(sheet),
  };
}

function marksOn(sheet: Sheet): IdentityMark[] {
  const spelt = (text: string): string => (sheet.source === 'ocr' ? mendName(text) : text);
  const marks = sheet.tokens.filter(isHeaderLabel).flatMap((label): IdentityMark[] => {
    const kind = label.term as HeaderTerm;
    if (kind === 'gender' || kind === 'otherHeader') return [];
    for (const { row, start, end } of [textBeside(label), textBelow(label, sheet.rows)].filter((place) => !!place)) {
      const whole = row.text.slice(start, end);
      const text = /name/i.test(kind) ? asName(spelt(whole)) : /id$/i.test(kind) ? asId(whole) : asDate(whole);
      const from = start + Math.max(0, whole.indexOf(text ?? ''));
      if (text) return [{ kind, text, place: spanOf(row, from, from + text.length).rect, rect: label.rect }];
    }
    return [];
  });
  // A title such as "Record: biometry" looks like an id.
  const isNumbered = ({ kind, text }: IdentityMark): boolean => kind === 'patientId' && /\d/.test(text);
  const sound = marks.filter((mark) => mark.kind !== 'patientId' || isNumbered(mark) || !marks.some(isNumbered));
  return [...sound, ...(NAME_LINE_SIGNS.test(formTextOf(sheet)) ? unlabelledLines(sheet, spelt) : [])];
}

function marksMatching(pattern: RegExp, sheet: Sheet): IdentityMark[] {
  return Object.entries(pattern.exec(sheet.text)?.groups ?? {}).flatMap(([kind, printed = '']) => {
    const [text] = /date/i.test(kind) ? datesIn(printed) : [printed];
    const rect = text && placeOf(text, sheet);
    return rect ? { kind: kind as HeaderTerm, text, place: rect, rect } : [];
  });
}

/** The MS-39 begins with "FAMILY, Given" and no label, straight above the id. */
function nameAboveId({ rows: [top, next] }: Sheet): string | undefined {
  const isAboveId = /^(id|patientId|birthDate)$/.test(next?.tokens[0]?.term ?? '');
  return isAboveId ? /^\p{Lu}[\p{Lu} '-]+, ?\p{L}[\p{L} '-]*(?=\t|$)/u.exec(top?.text ?? '')?.[0] : undefined;
}

/** "family, given, birth date", with no labels. */
function unlabelledLines({ tokens }: Sheet, spelt: (name: string) => string): IdentityMark[] {
  return tokens.flatMap((token): IdentityMark[] => {
    const phrase = before(token)?.phrase === token.phrase || isHeader(token.term) ? '' : phraseText(token);
    const [, name = '', rest = ''] = NAME_AND_DATE.exec(phrase) ?? [];
    const [date] = datesIn(rest);
    if (!date || !/[,，. ]|^\p{Lu}{7}/u.test(name) || !fold(rest).startsWith(date)) return [];
    const from = token.row.text.indexOf(rest, token.start);
    const [rect, place] = [token.rect, spanOf(token.row, from, from + date.length).rect];
    const named = spanOf(token.row, token.start, token.start + name.length).rect;
    return [
      { kind: 'name', text: spelt(/[,，]/.test(name) ? name : name.replace('.', ',')), place: named, rect },
      { kind: 'birthDate', text: rest.slice(0, date.length), place, rect },
    ];
  });
}

/** "Calibration date" is not "Date", and "the patient should…" is no label. */
function isHeaderLabel(token: Token): boolean {
  if (!isHeader(token.term)) return false;
  const previous = before(token);
  if (previous?.phrase !== token.phrase || isSpeck(previous)) return true;
  if (token.term === 'birthDate' && after(token)?.kind === 'date') return true;
  const isVague = token.term === 'date' || token.term === 'id' || token.text === 'name';
  const followsLabel = token.inPhrase.some((other) => other.index < token.index - 1 && isHeader(other.term));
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
  const start =
    label.end + (/^(?:[\s.:：=#)°º|]|\[(?!.*\])|\([^\d)]*\))*/.exec(row.text.slice(label.end))?.[0].length ?? 0);
  const first = row.tokens.find((token) => token.start >= start);
  if (!first || (first.phrase !== label.phrase && endsValue(first, true))) return null;
  if (first.rect.x - label.rect.x > 30 * label.rect.height) return null;
  return { row, start, end: endOfValue(first, start) };
}

function textBelow(label: Token, rows: Row[]): Place | null {
  if (label.inPhrase.some((token) => token !== label && !token.bracketed && token.term !== 'otherHeader')) return null;
  const first = rows
    .slice(label.row.index + 1, label.row.index + 4)
    .filter(({ y }) => y - label.row.y < 2.6 * label.rect.height)
    .flatMap(({ tokens }) => tokens)
    .find((token) => gapX(token.rect, label.rect) < 0);
  const [opener] = first ? first.inPhrase : [];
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
  if (opensPhrase) return token.inPhrase[0]?.introduces === true || (isLabel && token.inPhrase.length === 1);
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
      const isInName = token.inPhrase.some(
        (other) => other.kind === 'word' && Math.abs(other.index - token.index) === 1 && !other.introduces,
      );
      return isLabelled || !isInName ? [token.term === 'male' ? 'Male' : 'Female'] : [];
    }
    return isLabelled && /^[mfw]$/.test(token.text) ? [token.text === 'm' ? 'Male' : 'Female'] : [];
  });
  return unanimous(genders) ?? undefined;
}
