import { datesIn } from '../dates.js';
import type { Sheet } from '../layout/sheet.js';
import { bestOfEach, type SheetReading } from '../page/sighting.js';
import { withNearestWitnesses } from './general.js';
import { countSigns, scanLabelledRows } from './sheet-reader.js';

// Haag-Streit's EyeSuite prints the reports of both the Eyestar and the Lenstar.

/** Units in brackets before their values. The software's other printouts are left to the general reader. */
const SIGNS = [/\[ ?(D ?\/ ?mm|mm ?\/ ?D)/, /AL\s?\[ ?mm/, /\bAD\s?\[ ?mm/, /[+-] ?AST\s?\[/];
const MODEL_CAPTION = /[EL][S5] ?9[0O]{2}([^\t\n]*\t?[^\t\n]*)/;

export function isEyeSuite(sheet: Sheet): boolean {
  const signs = countSigns(sheet, SIGNS);
  return /EyeSuite/i.test(sheet.text) ? signs >= 1 : signs >= 3;
}

export function readEyeSuite(sheet: Sheet): SheetReading {
  const reading = scanLabelledRows(sheet);
  const values = reading.values.map((value) =>
    // Power stands before radius, whether or not OCR kept its minus sign.
    /^PK\d_magnitude$/.test(value.field) && value.label?.text.startsWith('sim') ? { ...value, doubtful: false } : value,
  );
  // The date of the measurement follows the model's name.
  const [examDate] = datesIn(MODEL_CAPTION.exec(sheet.text)?.[1] ?? '');
  const header = examDate ? { ...reading.header, examDate } : reading.header;
  return { ...reading, values: withNearestWitnesses(bestOfEach(values)), header };
}
