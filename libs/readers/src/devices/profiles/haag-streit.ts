import { biometerCalled, patternOf } from '../names.js';
import { ANY_PAGE, K, type Profile } from '../profile.js';

/** EyeSuite begins with "family, given, birth date" and no labels, also on printouts that no profile knows. */
export const NAME_LINE_SIGNS = /EyeSuite|\(CID\)|[EL]S ?900|\[(D\/mm|mm\/D)/i;

/** Haag-Streit's software prints the reports of both the Eyestar and the Lenstar, with units before the values. */
export const EYESUITE: Profile = {
  reader: 'lenstar',
  biometer: { device_name: 'Other', manufacturer: 'HaagStreit' },
  name: /EyeSuite/i,
  signs: [/\[ ?(D ?\/ ?mm|mm ?\/ ?D)/, /AL\s?\[ ?mm/, /\bAD\s?\[ ?mm/, /[+-] ?AST\s?\[/],
  needs: { named: 2, unnamed: 3 },
  weight: 40,
  knowsLayout: true,
  alwaysPrints: [{ on: ANY_PAGE, fields: ['AL', 'ACD', 'LT', 'CCT', ...K] }],
  unlabelled: [/[EL][S5] ?9[0O]{2}(?<examDate>[^\t\n]*\t?[^\t\n]*)/],
  familyNameFirst: true,
  hint: 'EyeSuite prints for two HaagStreit devices: the small caption says "ES 900" (EyestarES900) or "LS900" (LenstarLS900).',
};

export const EYESTAR: Profile = {
  ...EYESUITE,
  reader: 'eyestar',
  biometer: biometerCalled('EyestarES900'),
  // The model is named in tiny print only, but the Lenstar cannot measure the back of the cornea.
  name: new RegExp(`${patternOf('EyestarES900').source}|S[il]mPK`, 'i'),
  needs: { named: 2 },
  weight: 45,
  hint: 'Eyestar: posterior K is the negative number of SimPK1 and SimPK2.',
};

export const LENSTAR: Profile = {
  ...EYESUITE,
  biometer: biometerCalled('LenstarLS900'),
  name: patternOf('LenstarLS900'),
  needs: { named: 2 },
  hint: 'Lenstar: in "R1[mm/D/°] 7,80 / 43,25 @ 95" the radius comes first, and R1 gives K1.',
};
