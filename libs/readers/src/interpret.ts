import { EYES } from '#biometry';
import { HABITS } from './devices/habits.js';
import type { Biometer } from './devices/names.js';
import type { Profile } from './devices/profiles.js';
import { recognise } from './devices/recognise.js';
import { datesIn } from './identity/dates.js';
import { layoutOf, type Layout } from './layout/layout.js';
import { placeOf, type Sheet } from './text/sheet.js';
import { readHeader, type Header } from './identity/header.js';
import { withMisgivings } from './values/misgivings.js';
import { readValues } from './values/read-values.js';
import { bestOfEach, type Reading } from './values/reading.js';
import { readStatuses, type Status } from './values/statuses.js';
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
export function interpret(sheet: Sheet, { profile, biometer } = recognise(sheet)): Report {
  const { reader = 'general', knowsLayout = false, habits = [], dateCaption } = profile ?? {};
  const layout = layoutOf(sheet, knowsLayout);
  const all = readValues(layout);
  const known = EYES.flatMap((side) =>
    habits.reduce<Reading[]>(
      (readings, habit) => HABITS[habit](readings, sheet),
      all.filter(({ eye }) => eye === side),
    ),
  );
  const readings = withMisgivings(withImpliedAxes(withNearestWitnesses(bestOfEach(known)), sheet), layout);
  const header = readHeader(sheet);
  const [examDate] = datesIn(dateCaption?.exec(sheet.text)?.[1] ?? '');
  if (examDate) header.examDate = { text: examDate, rect: placeOf(examDate, sheet) };
  return { reader, knowsLayout, profile, biometer, layout, header, readings, statuses: readStatuses(layout) };
}
