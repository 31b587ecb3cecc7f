import { EYES } from '#biometry';
import type { Sheet } from '../layout/sheet.js';
import type { SheetReading } from '../page/sighting.js';
import type { Reader } from '../plugin.js';
import { anterion } from './anterion.js';
import { eyestar } from './eyestar.js';
import { general, readGenerally } from './general.js';
import { iolMaster500 } from './iolmaster-500.js';
import { iolMaster700 } from './iolmaster-700.js';
import { lenstar } from './lenstar.js';
import { ms39 } from './ms-39.js';
import { pentacam } from './pentacam.js';
import type { SheetReader } from './sheet-reader.js';

const BUILT_IN = [iolMaster700, iolMaster500, eyestar, lenstar, pentacam, anterion, ms39, general];

export interface ChosenReading {
  reader: SheetReader;
  reading: SheetReading;
}

/** The heaviest reader that finds a value reads the page. One that throws is passed over, and reported to `onFailure`. */
export function readSheet(sheet: Sheet, plugged: Reader[], onFailure: (reader: string) => void): ChosenReading {
  const guarded = plugged.map((reader) => guard(reader, onFailure));
  const willing = [...guarded, ...BUILT_IN]
    .flatMap((reader) => {
      const weight = reader.weigh(sheet);
      return weight === null ? [] : [{ reader, weight }];
    })
    .sort((a, b) => b.weight - a.weight);
  let first: ChosenReading | undefined;
  for (const { reader } of willing) {
    const chosen = { reader, reading: reader.read(sheet, () => readGenerally(sheet)) };
    if (chosen.reading.values.some(({ field }) => field !== 'keratometric_index')) return chosen;
    first ??= chosen;
    // Where a device's own reader finds no summary, the general one would only find single readings.
    if (reader.knowsLayout && BUILT_IN.includes(reader) && !chosen.reading.hasUnplacedValues) return chosen;
  }
  return first ?? { reader: general, reading: { values: [] } };
}

function guard(reader: Reader, onFailure: (reader: string) => void): SheetReader {
  const attempt = <Result>(work: () => Result, fallback: Result): Result => {
    try {
      return work();
    } catch {
      onFailure(reader.name);
      return fallback;
    }
  };
  return {
    name: reader.name,
    knowsLayout: true,
    weigh: (sheet) => attempt(() => reader.weigh(sheet) ?? null, null),
    read: (sheet, general) => attempt(() => checked(reader.read(sheet, general)), { values: [] }),
  };
}

function checked(reading: SheetReading): SheetReading {
  const isSound = reading.values.every(
    ({ eye, value, rect }) =>
      EYES.includes(eye) && [value, rect.x, rect.y, rect.width, rect.height].every(Number.isFinite),
  );
  if (!isSound) throw new TypeError('A value needs an eye, a finite number and a rect.');
  return reading;
}
