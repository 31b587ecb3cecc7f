import type { Page, Rect } from '#pages';
import { dateFormatsIn, datesIn } from '../dates.js';
import type { ChosenReading } from '../devices/choose-reader.js';
import type { Sheet } from '../layout/sheet.js';
import { valueOf } from '../layout/tokens.js';
import { distinct } from '../lists.js';
import { slotOf, STANDING, type Sighting } from '../page/sighting.js';
import { isField, type Quantity } from '../quantities.js';
import { holds, relationsOf } from './arithmetic.js';
import { isClear, isCoarse, isLegible, standsInForUnreadValue } from './legibility.js';
import { isFirm, type Observation, type Printed, type SourceRecord } from './record.js';
import { secondReading, seesSameDigits } from './second-look.js';

/** Bounds the time that a page full of labels can take. */
const MAX_SECOND_LOOKS = 80;

/** Gathers all the evidence that needs the page's pixels, which are gone once the next page is opened. */
export async function examinePage(
  page: Page,
  sheet: Sheet,
  { reader, reading }: ChosenReading,
  earlier: SourceRecord[],
  hasOtherSources: boolean,
): Promise<SourceRecord> {
  const source = page.source === 'text-layer' && reader.knowsLayout ? 'exact' : page.source;
  const legible = isLegible(sheet);
  const observations = reading.values.map((sighting): Observation => {
    const { eye, field, value, alternatives, impliesOtherAxis, mark, rect, standing } = sighting;
    return {
      eye,
      field,
      value,
      alternatives,
      impliesOtherAxis,
      mark,
      source,
      page: page.number,
      box: page.locate(rect),
      estimated: sighting.estimated === true || standing === STANDING.implausible,
      doubtful:
        sighting.doubtful === true ||
        reading.eyesByConvention === true ||
        reading.isLayoutUnclear === true ||
        (source === 'ocr' && standsInForUnreadValue(sighting, reading.values, sheet)),
      clear: source !== 'ocr' || (legible && isClear(sighting, reading.values, sheet)),
      coarse: isCoarse(sighting, reading.values),
    };
  });
  if (source !== 'exact') await lookAgain(page, reading.values, observations, earlier);

  const { header = {} } = reading;
  const printed = async (text: string | undefined, rect?: Rect): Promise<Printed | undefined> => {
    if (!text) return undefined;
    const isKnown = earlier.some(({ people, examDate }) =>
      [people[0]?.id, people[0]?.birthDate, examDate].some((other) => other?.sure && other.text === text),
    );
    const worthALook = rect && hasOtherSources && observations.length > 0;
    return { text, sure: source !== 'ocr' || isKnown || (!!worthALook && (await seesSameDigits(page, text, rect))) };
  };
  const person = {
    name: await printed(header.name),
    id: await printed(header.id, header.places?.id),
    birthDate: await printed(header.birthDate, header.places?.birthDate),
  };
  const others = (header.repeats?.birthDates ?? []).map((text, index) => {
    const id = header.repeats?.ids[index];
    return { birthDate: { text, sure: source !== 'ocr' }, id: id ? { text: id, sure: source !== 'ocr' } : undefined };
  });

  return {
    page: page.number,
    reader: reader.name,
    knowsLayout: reader.knowsLayout,
    source,
    observations,
    biometer: reading.biometer,
    people: [person, ...others],
    gender: header.gender,
    examDate: await printed(header.examDate, header.places?.examDate),
    lensStatus: reading.lensStatus ?? {},
    postRefractive: reading.postRefractive ?? {},
    dates: [...datesIn(sheet.text), ...dateFormatsIn(sheet.text)],
    numbers: source === 'exact' ? [] : numbersOn(sheet),
    hasUnplacedValues: reading.hasUnplacedValues,
    eyesByConvention: reading.eyesByConvention,
    isLayoutUnclear: reading.isLayoutUnclear,
  };
}

function numbersOn({ tokens, source }: Sheet): number[] {
  const sizes = tokens.filter(({ kind }) => kind === 'number').map((token) => Math.abs(valueOf(token)));
  const withLostPoints = (size: number): number[] => (Number.isInteger(size) ? [size, size / 10, size / 100] : [size]);
  return distinct(source === 'ocr' ? sizes.flatMap(withLostPoints) : sizes);
}

/** Every field gets a second look; a witness only when a field rests on it or disagrees with it. */
async function lookAgain(
  page: Page,
  sightings: Sighting[],
  observations: Observation[],
  earlier: SourceRecord[],
): Promise<void> {
  const settled = new Set(
    earlier.flatMap((record) =>
      record.observations.filter((other) => other.second === other.value && other.clear && !other.doubtful).map(keyOf),
    ),
  );
  const answers = new Map<string, number | null>();
  const look = async (wanted: (observation: Observation) => boolean): Promise<void> => {
    for (const [index, observation] of observations.entries()) {
      const sighting = sightings[index];
      if (!sighting || observation.second !== undefined || settled.has(keyOf(observation)) || !wanted(observation))
        continue;
      const place = `${sighting.rect.x} ${sighting.rect.y} ${sighting.value}`;
      if (!answers.has(place) && answers.size < MAX_SECOND_LOOKS)
        answers.set(place, await secondReading(page, sighting));
      observation.second = answers.get(place);
    }
  };

  await look(({ field }) => isField(field));
  const needed = new Set<string>();
  for (const { eye, field, value, coarse } of observations) {
    const lookup = (wanted: Quantity): number[] =>
      observations.filter((other) => other.eye === eye && other.field === wanted).map((other) => other.value);
    const rests =
      field === 'aqueous_depth'
        ? 'ACD'
        : field.endsWith('radius')
          ? (field.replace('radius', 'magnitude') as Quantity)
          : null;
    if (rests && lookup(rests).length === 0) needed.add(slotOf({ eye, field }));
    for (const relation of relationsOf(field, lookup, coarse).filter((relation) => !holds(field, value, relation))) {
      for (const witness of relation.witnesses) needed.add(slotOf({ eye, field: witness }));
    }
  }
  await look(
    (observation) => needed.has(slotOf(observation)) && (!isFirm(observation) || observation.source === 'text-layer'),
  );
}

const keyOf = (observation: Observation): string => `${slotOf(observation)}=${observation.value}`;
