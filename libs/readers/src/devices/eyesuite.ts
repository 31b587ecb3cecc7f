import { datesIn } from '../dates.js';
import { spanOf } from '../layout/lines.js';
import type { Sheet } from '../layout/sheet.js';
import type { SheetHeader } from '../page/header.js';
import { bestOfEach, type SheetReading } from '../page/sighting.js';
import { withNearestWitnesses } from './general.js';
import { countSigns, scanLabelledRows } from './sheet-reader.js';

// Haag-Streit's EyeSuite prints the reports of both the Eyestar and the Lenstar.

const SIGNS = [/EyeSuite/i, /\[ ?D ?\/ ?mm/, /AL ?\[ ?mm/, /\bAD ?\[ ?mm/, /[+-] ?AST/, /\bSID ?:/, /\(CID\)/];
const NAME_AND_BIRTH_DATE = /^(\p{L}[^\t\d:]*?)[,，. ]+(\d[\d./-]{5,9})(?=\s|$)/u;
const MODEL_CAPTION = /[EL][S5] ?9[0O]{2}([^\t\n]*\t?[^\t\n]*)/;

export function isEyeSuite(sheet: Sheet): boolean {
  return countSigns(sheet, SIGNS) >= (/EyeSuite/i.test(sheet.text) ? 2 : 4);
}

export function readEyeSuite(sheet: Sheet): SheetReading {
  const reading = scanLabelledRows(sheet);
  const values = reading.values.map((value) =>
    // Power stands before radius, whether or not OCR kept its minus sign.
    /^PK\d_magnitude$/.test(value.field) && value.label?.text.startsWith('sim') ? { ...value, doubtful: false } : value,
  );
  return {
    ...reading,
    values: withNearestWitnesses(bestOfEach(values)),
    header: withUnlabelledLines(reading.header, sheet),
  };
}

/** The first line is "family, given, birth date", and the date of the measurement follows the model's name. */
function withUnlabelledLines(header: SheetHeader | undefined, { rows, text }: Sheet): SheetHeader {
  const [examDate] = datesIn(MODEL_CAPTION.exec(text)?.[1] ?? '');
  const completed = { ...header, examDate: examDate ?? header?.examDate };
  const firstValues = rows.findIndex(({ tokens }) => tokens.some(({ term }) => term === 'AL' || term === 'K1'));
  for (const row of rows.slice(0, firstValues)) {
    const [line, name, birthDate] = NAME_AND_BIRTH_DATE.exec(row.text) ?? [];
    if (!line || !name || !birthDate || !/[,，.]/.test(line.slice(0, -birthDate.length))) continue;
    const { rect } = spanOf(row, line.length - birthDate.length, line.length);
    return {
      ...completed,
      name: name.includes(',') ? name : name.replace('.', ','),
      birthDate,
      places: { ...header?.places, birthDate: rect },
    };
  }
  return completed;
}
