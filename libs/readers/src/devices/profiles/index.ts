import type { Profile } from '../profile.js';
import { AL_SCAN, ALADDIN, ARGOS, COLOMBO, MYOPIA_MASTER, OA_2000 } from './biometers.js';
import { EYESTAR, EYESUITE, LENSTAR } from './haag-streit.js';
import { ANTERION, GALILEI, MS_39, PENTACAM } from './tomographers.js';
import { IOLMASTER_500, IOLMASTER_700 } from './zeiss.js';

/** Of those that fit a page, the one with the most signs reads it, and the first of equals. */
export const PROFILES: Profile[] = [
  ...[IOLMASTER_700, IOLMASTER_500, EYESTAR, LENSTAR, EYESUITE],
  ...[PENTACAM, ANTERION, MS_39, GALILEI],
  ...[ARGOS, OA_2000, AL_SCAN, ALADDIN, COLOMBO, MYOPIA_MASTER],
];

export const DEVICE_HINTS: string[] = PROFILES.flatMap(({ hint }) => hint ?? []);
