import { EYES, type EyeSide } from '#biometry';
import type { StatedValues } from '../evidence/stated-values.js';
import { groupBy } from '../lists.js';

/** One eye, measured once, and read. */
export interface ReadEye {
  eye: EyeSide;
  when: string;
  /** What `when` can mean: no day, one, or one with the day first and one with the month first. */
  days: string[];
  values: StatedValues;
}

export interface Choice {
  chosen: ReadEye[];
  /** The file holds measurements besides those chosen. */
  hasOthers: boolean;
  /** The dates and times do not show that those chosen are the latest. */
  isGuess: boolean;
}

/** Each eye's last measurement on the latest day. As among pages, one with an axial length comes before any without. */
export function chooseLatest(all: ReadEye[]): Choice {
  const copies = groupBy(all, ({ when, values }) => JSON.stringify([when, values.observations]));
  const eyes = [...copies.values()].flatMap(([first]) => first ?? []);
  const [chosen, ifMonthFirst] = [latestBy(eyes, ({ days }) => days[0]), latestBy(eyes, ({ days }) => days.at(-1))];
  const others = eyes.filter((eye) => !chosen.includes(eye));
  const mayBeLater = (other: ReadEye): boolean =>
    chosen.some(
      (one) =>
        (hasLength(other) || !hasLength(one)) &&
        (other.days.length === 0 || (other.eye === one.eye && other.days[0] === one.days[0] && !isEarlier(other, one))),
    );
  const isGuess = others.some((other) => ifMonthFirst.includes(other) || mayBeLater(other));
  return { chosen, hasOthers: others.length > 0, isGuess };
}

/** Among equals, the last in the file. */
function latestBy(eyes: ReadEye[], dayOf: (eye: ReadEye) => string | undefined): ReadEye[] {
  const rank = (eye: ReadEye): string => `${Number(hasLength(eye))} ${dayOf(eye) ?? ''} ${timeOf(eye)}`;
  const ranked = eyes.toSorted((a, b) => Number(rank(a) > rank(b)) - Number(rank(a) < rank(b)));
  const [day] = ranked.slice(-1).map(dayOf);
  return EYES.flatMap((side) => ranked.findLast((one) => one.eye === side && dayOf(one) === day) ?? []);
}

const hasLength = ({ eye, values }: ReadEye): boolean => values.has(eye, 'AL');

const isEarlier = (a: ReadEye, b: ReadEye): boolean => timeOf(a) !== '' && timeOf(a) < timeOf(b);

/** "14:08:00", or nothing. */
function timeOf({ when }: ReadEye): string {
  const [, hour, minute, second = '00', half] = /(\d\d?):(\d\d)(?::(\d\d))?\s*(?:([ap])\.?m)?/i.exec(when) ?? [];
  if (!hour) return '';
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hour);
  return `${String(hours).padStart(2, '0')}:${minute}:${second}`;
}
