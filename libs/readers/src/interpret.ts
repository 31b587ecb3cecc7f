import { EYES } from '#biometry';
import { HABITS } from './devices/habits.js';
import type { Biometer } from './devices/names.js';
import type { Profile } from './devices/profile.js';
import { layoutOf, type Layout } from './layout/layout.js';
import type { Sheet } from './text/sheet.js';
import { readHeader, type Header } from './identity/header.js';
import { withMisgivings } from './values/misgivings.js';
import { readValues } from './values/read-values.js';
import { bestOfEach, type Reading } from './values/reading.js';
import { readStatuses, surgeriesByFormula, type Status } from './values/statuses.js';
import { withImpliedAxes, withNearestWitnesses } from './values/witnesses.js';

/** What the words of one report say, before any of it is checked against the pixels or another page. */
export interface Report {
  reader: string;
  /** Its text layer is an exact source. */
  knowsLayout: boolean;
  /** A plug-in made its readings, so the layout's own cells say nothing of what was left unread. */
  isPlugged?: boolean;
  profile?: Profile;
  biometer?: Biometer;
  layout: Layout;
  header: Header;
  readings: Reading[];
  statuses: Status[];
}

/** Every report takes the same steps. Where it gives one field several values, all are kept, as a conflict. */
export function interpret(sheet: Sheet, { profile, biometer }: Pick<Report, 'profile' | 'biometer'>): Report {
  const { reader = 'general', knowsLayout = false, habits = [] } = profile ?? {};
  const layout = layoutOf(sheet, knowsLayout);
  const all = readValues(layout);
  const known = EYES.flatMap((side) =>
    habits.reduce<Reading[]>(
      (readings, habit) => HABITS[habit](readings, sheet),
      all.filter(({ eye }) => eye === side),
    ),
  );
  const readings = withMisgivings(withImpliedAxes(withNearestWitnesses(bestOfEach(known)), sheet), layout);
  const header = readHeader(sheet, profile);
  const statuses = [...readStatuses(layout), ...surgeriesByFormula(sheet, readings, profile)];
  return { reader, knowsLayout, profile, biometer, layout, header, readings, statuses };
}
