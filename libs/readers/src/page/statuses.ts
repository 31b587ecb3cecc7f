import { EYES, type EyeSide, type LensStatus, type PostRefractive } from '#biometry';
import { isUnticked } from '../layout/eye-choices.js';
import type { EyeMap } from '../layout/eye-map.js';
import type { Sheet } from '../layout/sheet.js';
import { before, isSpeck, phraseOf, type Token } from '../layout/tokens.js';
import { unanimous } from '../lists.js';
import type { PageReading } from '../plugin.js';
import { isEyeName, type Term } from '../vocabulary/terms.js';

const LENS_STATUS: Partial<Record<Term, LensStatus>> = {
  phakic: 'Phakic',
  phakicIol: 'Phakic IOL',
  pseudophakic: 'Pseudophakic',
  aphakic: 'Aphakic',
};
const MAX_WORDS_BESIDE_STATUS = 3;

export function readStatuses(sheet: Sheet, eyes: EyeMap): Pick<PageReading, 'lensStatus' | 'postRefractive'> {
  const perEye = <Status>(statusOf: (token: Token) => Status | undefined): Partial<Record<EyeSide, Status>> => {
    const found = sheet.tokens.flatMap((token) => {
      const status = token.term && statusOf(token);
      const isStated = status && !isInSentence(token) && !isUnticked(token) && !isLensHeading(token, sheet);
      return isStated ? [{ status, eye: eyes.eyeOf(token) }] : [];
    });
    const statuses: Partial<Record<EyeSide, Status>> = {};
    for (const eye of EYES) {
      statuses[eye] = unanimous(found.filter((item) => item.eye === eye).map(({ status }) => status)) ?? undefined;
    }
    return statuses;
  };
  return { lensStatus: perEye(({ term }) => term && LENS_STATUS[term]), postRefractive: perEye(postRefractiveOf) };
}

const isInSentence = (token: Token): boolean =>
  phraseOf(token).filter((other) => other.kind === 'word' && !isSpeck(other)).length > MAX_WORDS_BESIDE_STATUS;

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
      if (!surgeryLabelOf(token) && !phraseOf(token).some(({ term }) => term === 'refractiveSurgery')) return undefined;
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
