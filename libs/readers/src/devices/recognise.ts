import { minBy } from '../lists.js';
import { formTextOf, type Sheet } from '../text/sheet.js';
import { biometerNamedIn, type Biometer } from './names.js';
import type { Profile } from './profile.js';
import { PROFILES } from './profiles/index.js';

/** The device whose structure the report has; or, failing that, the one in its titles. */
export function recognise(sheet: Sheet): { profile?: Profile; biometer: Biometer } {
  const text = formTextOf(sheet);
  const named = biometerNamedIn(text);
  const fitting = PROFILES.flatMap((profile) => {
    const { name, signs, needs } = profile;
    const count = signs.filter((sign) => sign.test(text)).length;
    const isAnothers = named.device_name !== 'Other' && named.manufacturer !== profile.biometer.manufacturer;
    const needed = name.test(text) ? needs.named : isAnothers ? undefined : needs.unnamed;
    return count >= (needed ?? Infinity) ? [{ profile, count }] : [];
  });
  const profile = minBy(fitting, ({ count }) => -count)?.profile;
  return { profile, biometer: profile?.biometer ?? named };
}
