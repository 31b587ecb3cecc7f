import { angleBetween, EYES, type EyeSide } from '#biometry';
import { gapX } from '../layout/geometry.js';
import type { Sheet } from '../layout/sheet.js';
import { minBy } from '../lists.js';
import { bestOfEach, STANDING, type Sighting } from '../page/sighting.js';
import type { Quantity } from '../quantities.js';
import { namesOtherModel } from './names.js';
import { countSigns, scanLabelledRows, type SheetReader } from './sheet-reader.js';

const SIGNS = [
  /SNR/,
  /Comp\.? ?AL|复合AL/,
  /R ?\/ ?SE/,
  /\bMV ?[:：]/,
  /Pup ?[:：]/,
  /Emme\.? ?[I1l]OL/,
  /D ?\/ ?\d[.,]\d\d ?mm/,
  /Advanced ?Technology/i,
];

export const iolMaster500: SheetReader = {
  name: 'iolmaster-500',
  knowsLayout: true,

  weigh(sheet) {
    if (namesOtherModel(sheet.text, 'Other')) return null;
    const signs = countSigns(sheet, SIGNS);
    if (/[O0]L ?Master/i.test(sheet.text)) return signs >= 2 ? 40 : null;
    return signs >= 3 ? 15 : null;
  },

  read(sheet) {
    const reading = scanLabelledRows(sheet);
    const isReadingsPage = hasSingleReadings(sheet, reading.values);
    const values = EYES.flatMap((eye) => {
      const ofEye = reading.values.filter((value) => value.eye === eye && value.field !== 'aqueous_depth');
      const others = ofEye
        .filter(({ field }) => field !== 'WTW' && !isCurvature(field))
        .map((value) => (value.field === 'AL' && isGraphOfOneReading(sheet) ? { ...value, estimated: true } : value));
      const curvatures = ofEye.filter(({ field }) => isCurvature(field));
      return [
        ...others,
        ...lastWtw(ofEye, sheet),
        ...(isReadingsPage ? fromSingleReadings(curvatures) : withSphericalK(curvatures, eye)),
      ];
    });
    return { ...reading, values: bestOfEach(values), biometer: { device_name: 'Other', manufacturer: 'Zeiss' } };
  },
};

const isCurvature = (field: Quantity): boolean => /K|cylinder/.test(field);
const isFromMean = ({ label }: Sighting): boolean => label?.term !== 'K1' && label?.term !== 'K2';

function hasSingleReadings({ text, source }: Sheet, values: Sighting[]): boolean {
  const flat = values.filter(({ field }) => field === 'K1_magnitude');
  return (
    flat.some(isFromMean) ||
    EYES.some((eye) => flat.filter((value) => value.eye === eye).length > 1) ||
    // OCR may have lost all readings but one.
    (source === 'ocr' && /\d ?D ?[xX] ?\d/.test(text))
  );
}

/** The mean line has no axes. The median of the single readings comes within a degree of the device's own. */
function fromSingleReadings(values: Sighting[]): Sighting[] {
  const means = values.filter((value) => value.field.endsWith('magnitude') && isFromMean(value));
  if (means.length === 0) return [];
  const axes = (['K1_axis', 'K2_axis'] as const).flatMap((field) => {
    const readings = values.filter((value) => value.field === field && value.standing !== STANDING.implausible);
    const median = minBy(readings, ({ value }) =>
      readings.reduce((sum, other) => sum + angleBetween(value, other.value), 0),
    );
    return median ? [{ ...median, estimated: true }] : [];
  });
  return [...means, ...axes];
}

/** A cornea without cylinder gets one line, "K:", and no axis. */
function withSphericalK(values: Sighting[], eye: EyeSide): Sighting[] {
  const single = values.find(({ field, label }) => field === 'mean_K' && label?.text === 'k');
  if (!single || values.some(({ field }) => /^K[12]|^cylinder$/.test(field))) return values;
  return (['K1_magnitude', 'K2_magnitude'] as const).map((field) => ({ ...single, eye, field }));
}

/** Up to three readings are printed and no mean; the device calculates with the last. */
function lastWtw(values: Sighting[], { tokens }: Sheet): Sighting[] {
  const last = values.findLast(({ field }) => field === 'WTW');
  if (!last) return [];
  const { rect } = last;
  const isInTable = tokens.some(({ text, row }) => text === 'pup' && row.tokens.some(({ term }) => term === 'WTW'));
  const hasUnreadRowBelow =
    isInTable &&
    tokens.some(
      (token) =>
        /^(pup|ix|px|wtw)$/.test(token.text) &&
        token.rect.y > rect.y + 1.7 * rect.height &&
        token.rect.x > rect.x - 6 * rect.height &&
        gapX(token.rect, rect) < 12 * rect.height,
    );
  return [{ ...last, estimated: hasUnreadRowBelow }];
}

/** A graph page shows the composite signal, or whichever single reading was on the screen. */
function isGraphOfOneReading({ text }: Sheet): boolean {
  return /SNR ?[:：]/.test(text) && !/Comp|Komp|复合|K1|R1/.test(text);
}
