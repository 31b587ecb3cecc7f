import type { NumberField } from '#biometry';
import type { Habit } from './habits.js';
import { biometerCalled, patternOf, type Biometer } from './names.js';

/** What is known of one device's reports. A profile adds knowledge, and has no way to turn a check off. */
export interface Profile {
  /** Shown as `metadata.extraction.reader`. */
  reader: string;
  biometer: Biometer;
  /** Its name in a title or a footer. One in a sentence does not count. */
  name: RegExp;
  /** The labels that make up its structure, and how many of them a page needs with the name and without. */
  signs: RegExp[];
  needs: { named: number; unnamed?: number };
  /** What a plug-in must outweigh. */
  weight: number;
  /** It prints OD's block left of OS's and each summary beside its label, so its text layer is an exact source. */
  knowsLayout?: boolean;
  /** What a page that shows `on` prints for every measured eye, as a number or as dashes. */
  alwaysPrints?: { on: RegExp; fields: NumberField[] }[];
  habits?: Habit[];
  /** Gives the date of the measurement where that has no label. */
  dateCaption?: RegExp;
}

const ANY_PAGE = /(?:)/;
const K: NumberField[] = ['K1_magnitude', 'K2_magnitude'];

/** EyeSuite begins with "family, given, birth date" and no labels, also on printouts that no profile knows. */
export const NAME_LINE_SIGNS = /EyeSuite|\(CID\)|[EL]S ?900|\[(D\/mm|mm\/D)/i;

/** Haag-Streit's software prints the reports of both the Eyestar and the Lenstar, with units before the values. */
const EYESUITE = {
  signs: [/\[ ?(D ?\/ ?mm|mm ?\/ ?D)/, /AL\s?\[ ?mm/, /\bAD\s?\[ ?mm/, /[+-] ?AST\s?\[/],
  needs: { named: 2 },
  weight: 40,
  knowsLayout: true,
  alwaysPrints: [{ on: ANY_PAGE, fields: ['AL', 'ACD', 'LT', 'CCT', ...K] }],
  dateCaption: /[EL][S5] ?9[0O]{2}([^\t\n]*\t?[^\t\n]*)/,
} satisfies Partial<Profile>;

/** Of those that fit a page, the one with the most signs reads it, and the first of equals. */
export const PROFILES: Profile[] = [
  {
    reader: 'iolmaster-700',
    biometer: biometerCalled('IOLMaster700'),
    name: patternOf('IOLMaster700'),
    signs: [
      ...[/\bLS ?[:：]/, /VS ?[:：]/, /LVC ?[:：]/, /CVD ?[:：]/, /CW.?Chord/i],
      ...[/\bSE ?[:：]/, /TSE ?[:：]/, /PSE ?[:：]/, /TK[1l] ?[:：]/, /SD ?[:：]/],
    ],
    needs: { named: 2, unnamed: 4 },
    weight: 50,
    knowsLayout: true,
    alwaysPrints: [
      { on: /\bSE ?[:：]/, fields: K },
      { on: /\b(AL|ACD|LT) ?[:：]/, fields: ['AL', 'ACD', 'LT'] },
    ],
    habits: ['columnsAreSingleReadings', 'printsNoAqueousDepth'],
  },
  {
    reader: 'iolmaster-500',
    biometer: { device_name: 'Other', manufacturer: 'Zeiss' },
    name: /[O0]L ?Master/i,
    signs: [
      ...[/SNR/, /Comp\.? ?AL|复合AL/, /R ?\/ ?SE/, /\bMV ?[:：]/, /Pup ?[:：]/, /Emme\.? ?[I1l]OL/],
      ...[/D ?\/ ?\d[.,]\d\d ?mm/, /Advanced ?Technology/i],
    ],
    needs: { named: 2, unnamed: 3 },
    weight: 40,
    knowsLayout: true,
    alwaysPrints: [{ on: /R ?\/ ?SE|\bMV ?[:：]/, fields: ['AL', ...K] }],
    habits: [
      'columnsAreSingleReadings',
      'printsNoAqueousDepth',
      'lastWtwCounts',
      'meanKHasNoAxes',
      'oneKWithoutCylinder',
      'graphShowsOneReading',
    ],
  },
  {
    ...EYESUITE,
    reader: 'eyestar',
    biometer: biometerCalled('EyestarES900'),
    // The model is named in tiny print only, but the Lenstar cannot measure the back of the cornea.
    name: new RegExp(`${patternOf('EyestarES900').source}|S[il]mPK`, 'i'),
    weight: 45,
  },
  { ...EYESUITE, reader: 'lenstar', biometer: biometerCalled('LenstarLS900'), name: patternOf('LenstarLS900') },
  {
    ...EYESUITE,
    reader: 'lenstar',
    biometer: { device_name: 'Other', manufacturer: 'HaagStreit' },
    name: /EyeSuite/i,
    needs: { named: 2, unnamed: 3 },
  },
  {
    reader: 'pentacam',
    biometer: biometerCalled('PentacamAXL'),
    name: patternOf('PentacamAXL'),
    signs: [/\bR[fs] ?[:：]/, /Pachy ?(Apex|Vertex)/, /Thinnest/],
    needs: { named: 0 },
    weight: 10,
    alwaysPrints: [{ on: /Pupil Center|Thinnest/, fields: ['CCT', ...K] }],
    habits: ['printsOneAxis', 'depthMayBeInternal'],
  },
  {
    reader: 'anterion',
    biometer: biometerCalled('Anterion'),
    // The report may carry the maker's name alone.
    name: /Anterion|Heidelberg\s*Engineering/i,
    signs: [/SimK/, /AQD/, /Anterion/i],
    needs: { named: 1 },
    weight: 10,
    alwaysPrints: [{ on: /SimK/, fields: K }],
  },
  {
    reader: 'ms-39',
    biometer: biometerCalled('MS39'),
    name: patternOf('MS39'),
    signs: [/CCT ?\+ ?AqD ?=/, /W-W\*? ?=/],
    needs: { named: 0, unnamed: 2 },
    weight: 10,
  },
  {
    reader: 'general',
    biometer: biometerCalled('Argos'),
    name: patternOf('Argos'),
    signs: [/\bPS\b/, /\bLT\b/, /\bCCT\b/],
    needs: { named: 2 },
    weight: 1,
    alwaysPrints: [{ on: ANY_PAGE, fields: ['AL', 'ACD', 'LT', 'CCT', 'WTW', ...K] }],
  },
  {
    reader: 'general',
    biometer: { device_name: 'Other', manufacturer: 'Other' },
    name: /AL[ -]?Scan/i,
    signs: [/2[.,] ?4(?!\d)/, /3[.,] ?3(?!\d)/],
    needs: { named: 1 },
    weight: 1,
    alwaysPrints: [{ on: ANY_PAGE, fields: ['AL', ...K] }],
    habits: ['innerRingCounts'],
  },
];
