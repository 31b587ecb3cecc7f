import type { BiometryData, EyeSide, Gender, LensStatus, NumberField, PostRefractive } from '#biometry';
import type { Rect, Word } from '#pages';
import type { Quantity } from './quantities.js';

export type { EyeSide, NumberField, Quantity, Rect, Word };

/** A plug-in module's default export. */
export interface Plugin {
  readers?: Reader[];
  dateParsers?: DateParser[];
}

/** One upright page. */
export interface ReportPage {
  number: number;
  width: number;
  height: number;
  source: 'text-layer' | 'ocr';
  words: Word[];
  /** The words in rows, top to bottom, with a tab for each wide gap. */
  text: string;
}

export interface Reader<PageType = ReportPage> {
  /** Shown as `metadata.extraction.reader`. */
  name: string;
  /** How well it fits the page, or null to decline. The highest wins: the general reader has 1, device readers 10 to 50. */
  weigh(page: PageType): number | null;
  /** `general()` gives what the general reader makes of the page, to build on. */
  read(page: PageType, general: () => PageReading): PageReading;
}

export interface PageReading {
  values: PrintedValue[];
  biometer?: BiometryData['biometer'];
  header?: PrintedHeader;
  lensStatus?: Partial<Record<EyeSide, LensStatus>>;
  postRefractive?: Partial<Record<EyeSide, PostRefractive>>;
}

export interface PrintedValue {
  eye: EyeSide;
  field: Quantity;
  /** In the field's unit; posterior K as a positive size. */
  value: number;
  /** Close around the digits, since a second recogniser reads this part of the page. */
  rect: Rect;
  /** The device's own mark on the value. */
  mark?: 'borderline' | 'edited';
  /** Set when the number may not mean what this field does. It is then returned, but never confirmed. */
  doubtful?: boolean;
}

/** As printed: the whole name, and dates in the page's own spelling. */
export interface PrintedHeader {
  name?: string;
  id?: string;
  birthDate?: string;
  examDate?: string;
  gender?: Gender;
}

export interface DateParser {
  name: string;
  /** How well it fits the text, or null to decline. The highest wins: the built-in parser has 1. */
  weigh(text: string): number | null;
  /** Every ISO date that the text could mean. `otherDates` are those printed in the same report. */
  parse(text: string, otherDates: string[]): string[];
}
