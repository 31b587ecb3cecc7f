import type { NumberField, PkDeviceName, PostRefractive } from '#biometry';
import type { Vocabulary } from '../vocabulary/languages.js';
import type { Habit } from './habits.js';
import type { Biometer } from './names.js';

/** What is known of one device's reports. A profile adds knowledge, and has no way to turn a check off. */
export interface Profile {
  /** Shown as `metadata.extraction.reader`. */
  reader: string;
  biometer: Biometer;
  /** It is a tomographer, whose posterior K may join a biometer's report under this name. */
  tomographer?: PkDeviceName;
  /** Its name in a title or a footer. One in a sentence does not count. */
  name: RegExp;
  /** The labels that make up its structure, and how many of them a page needs with the name and without. */
  signs: RegExp[];
  needs: { named: number; unnamed?: number };
  /** What a plug-in must outweigh, if that is more than the general reader. */
  weight?: number;
  /** It prints OD's block left of OS's and each summary beside its label, so its text layer is an exact source. */
  knowsLayout?: boolean;
  /** Words that mean something on its pages alone. */
  vocabulary?: Vocabulary;
  /** What a page that shows `on` prints for every measured eye, as a number or as dashes. */
  alwaysPrints?: { on: RegExp; fields: NumberField[] }[];
  habits?: Habit[];
  /** Each group gives a part of the header that has no label: `name`, `id`, `birthDate` or `examDate`. */
  unlabelled?: RegExp[];
  /** A name without a comma begins with the family's. */
  familyNameFirst?: boolean;
  /** The formulas that it offers only for eyes after that surgery. */
  surgeryFormulas?: [formula: RegExp, surgery: PostRefractive][];
  /** What Gemini is told of it. */
  hint?: string;
}

export const ANY_PAGE = /(?:)/;
export const K: NumberField[] = ['K1_magnitude', 'K2_magnitude'];
