import type { EyeSide, LabelPath, LensStatus, PostRefractive } from '#biometry';
import type { Profile } from '../devices/profile.js';
import { isUnticked } from '../layout/eye-names.js';
import type { Layout } from '../layout/layout.js';
import { distinct } from '../lists.js';
import type { Sheet } from '../text/sheet.js';
import { before, isWord, type Token } from '../text/tokens.js';
import type { DoubtName } from '../verdict/doubts.js';
import { isEyeName, type Term } from '../vocabulary/terms.js';
import type { Reading } from './reading.js';

export interface Status {
  path: LabelPath & `${EyeSide}.${string}`;
  value: LensStatus | PostRefractive;
  /** A plug-in gives no place. */
  token?: Token;
  doubts?: DoubtName[];
}

export const LENS_STATUS: Partial<Record<Term, LensStatus>> = {
  phakic: 'Phakic',
  phakicIol: 'Phakic IOL',
  pseudophakic: 'Pseudophakic',
  aphakic: 'Aphakic',
};
const MAX_WORDS_BESIDE_STATUS = 3;

export function readStatuses({ sheet, eyeOf }: Layout): Status[] {
  return sheet.tokens.flatMap((token): Status[] => {
    const lens = token.term && LENS_STATUS[token.term];
    const value = lens ?? postRefractiveOf(token);
    if (!value || token.inPhrase.filter(isWord).length > MAX_WORDS_BESIDE_STATUS) return [];
    const eye = isUnticked(token) || isLensHeading(token, sheet) ? null : eyeOf(token);
    return eye ? [{ path: `${eye}.${lens ? 'lens_status' : 'post_refractive'}`, value, token }] : [];
  });
}

/** A formula is chosen for the page, so it may not be meant for both of its eyes. */
export function surgeriesByFormula({ text }: Sheet, readings: Reading[], profile: Profile | undefined): Status[] {
  const [, value] = profile?.surgeryFormulas?.find(([formula]) => formula.test(text)) ?? [];
  const eyes = distinct(readings.flatMap(({ eye, field }) => (field === 'AL' ? eye : [])));
  return value ? eyes.map((eye) => ({ path: `${eye}.post_refractive`, value, doubts: ['surgeryByFormula'] })) : [];
}

function postRefractiveOf(token: Token): PostRefractive | undefined {
  switch (token.term) {
    case 'untreated':
      return 'None';
    case 'radialKeratotomy':
      return 'Radial Keratotomy';
    case 'none':
      // "LVC mode: none" says nothing of whether the eye was treated.
      return surgeryLabelOf(token)?.text.includes('mod') === false ? 'None' : undefined;
    case 'myopic':
    case 'hyperopic':
      if (!surgeryLabelOf(token) && !token.inPhrase.some(({ term }) => term === 'refractiveSurgery')) return undefined;
      return token.term === 'myopic' ? 'Myopic LVC' : 'Hyperopic LVC';
    default:
      return undefined;
  }
}

/** Looks left, past the other eye's answer in the same row. */
function surgeryLabelOf(token: Token): Token | undefined {
  let label = before(token);
  const isAnswer = ({ term, kind }: Token): boolean =>
    kind === 'blank' ||
    isEyeName(term) ||
    ['none', 'untreated', 'myopic', 'hyperopic', 'radialKeratotomy'].includes(term ?? '');
  while (label && isAnswer(label)) label = before(label);
  return label?.term === 'refractiveSurgery' ? label : undefined;
}

/** The Chinese for a pseudophakic eye also heads lens tables, which come after the measurements. */
function isLensHeading(token: Token, { tokens }: Sheet): boolean {
  if (!/^人工.*体$/.test(token.text) || before(token)?.term === 'harmless' || before(token)?.text === 'ls')
    return false;
  return tokens.slice(0, tokens.indexOf(token)).some(({ term }) => term === 'AL');
}
