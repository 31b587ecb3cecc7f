import { mapEyes, type EyeMap } from '../layout/eye-map.js';
import type { Sheet } from '../layout/sheet.js';
import { readHeader } from '../page/header.js';
import { STANDING, type SheetReading } from '../page/sighting.js';
import { readStatuses } from '../page/statuses.js';
import { scanValues } from '../page/values.js';
import type { Reader } from '../plugin.js';

export interface SheetReader extends Reader<Sheet> {
  read(sheet: Sheet, general: () => SheetReading): SheetReading;
  /** It knows where this device prints what, so a text layer is an exact source under it. */
  knowsLayout: boolean;
}

/** How many of a device's characteristic labels a page shows. */
export function countSigns({ text }: Sheet, signs: RegExp[]): number {
  return signs.filter((sign) => sign.test(text)).length;
}

/** All that the page holds, each value with its rivals. */
export function scan(sheet: Sheet, eyes: EyeMap): SheetReading {
  return {
    ...scanValues(sheet, eyes),
    ...readStatuses(sheet, eyes),
    header: readHeader(sheet),
    eyesByConvention: eyes.byConvention,
  };
}

/** For devices that print OD left of OS, each summary beside its label, and only single readings in columns. */
export function scanLabelledRows(sheet: Sheet): SheetReading {
  const reading = scan(sheet, mapEyes(sheet, true));
  const values = reading.values.filter(({ standing }) => standing !== STANDING.inColumn);
  return { ...reading, values, isLayoutUnclear: false };
}
