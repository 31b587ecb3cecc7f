import type { Page } from '#pages';
import { dateFormatsIn, datesIn } from '../identity/dates.js';
import { listsSeveralPeople } from '../identity/lists-of-people.js';
import type { Report } from '../interpret.js';
import { looksMeasured } from '../layout/cells.js';
import { isWanted } from '../layout/layout.js';
import { distinct } from '../lists.js';
import { isField, type Quantity } from '../quantities.js';
import type { Sheet } from '../text/sheet.js';
import { sourceAt } from '../text/word-source.js';
import { doubted, slotOf, STANDING, type Reading } from '../values/reading.js';
import { isHeader } from '../vocabulary/terms.js';
import { holds, relationsOf } from './arithmetic.js';
import { withFootnotes } from './footnotes.js';
import { findGaps } from './gaps.js';
import { isClear, isCoarse, isLegible, standsInForUnreadValue } from './legibility.js';
import { withMarkups, wordsOf } from './markups.js';
import { printedDate, printedId, printedName, printedStatus } from './printed-labels.js';
import { isFirm, type Observation, type Printed, type SourceRecord } from './record.js';
import { remarksOn } from './remarks.js';
import { secondReading } from './second-look.js';

/** Bounds the time that a page full of labels can take. */
const MAX_SECOND_LOOKS = 80;
const MAX_STATUSES = 12;
const LATER_PAGE = /(?:page|seite|p[aá]gina|pag\.?|p\.) ?[2-9]\b|(?:^|\t)[2-9] ?\/ ?[2-9]$|continued|cont'd/im;

/** Gathers all the evidence that needs the page's pixels, which are gone once the next page is opened. */
export async function examine(page: Page, report: Report, earlier: SourceRecord[]): Promise<SourceRecord> {
  const { reader, knowsLayout, biometer, layout } = report;
  const { sheet, eyeOf } = layout;
  const source = page.source === 'text-layer' && knowsLayout ? 'exact' : page.source;
  const remarks = remarksOn(report);
  const readings = withFootnotes(await withMarkups(report, page), remarks, source === 'ocr');
  const observations = observe(readings, page, sheet, knowsLayout);
  if (source !== 'exact') await lookAgain(page, readings, observations, earlier);
  const isHeadless =
    page.source === 'text-layer' &&
    !report.profile &&
    !sheet.tokens.some(({ term, introduces }) => isHeader(term) && introduces);
  return {
    page: page.number,
    reader,
    knowsLayout,
    source,
    biometer,
    profile: report.profile,
    observations,
    gaps: await findGaps(page, report),
    calculations: layout.lensTables.flatMap(({ first, calculation }) => {
      const eye = eyeOf(first);
      return eye && calculation ? { ...calculation, eye } : [];
    }),
    ...(await labelsIn(report, page, earlier)),
    dates: [...datesIn(sheet.text), ...dateFormatsIn(sheet.text)],
    numbers: source === 'exact' ? [] : numbersOn(sheet),
    // Notes on a page with values have had their say there.
    remarks: readings.length > 0 ? remarks : [...remarks, ...page.markups.map(({ text }) => wordsOf(text))],
    warnings: [],
    listsPeople: listsSeveralPeople(sheet),
    hasUnplacedValues:
      !report.isPlugged && layout.cells.some((cell) => !cell.eye && isWanted(cell) && looksMeasured(cell)),
    continues: isHeadless || LATER_PAGE.test(sheet.text),
  };
}

function observe(readings: Reading[], page: Page, sheet: Sheet, knowsLayout: boolean): Observation[] {
  const legible = isLegible(sheet);
  return readings.map((reading): Observation => {
    const { eye, field, value, alternatives, rivals, impliesOtherAxis, mark, doubts } = reading;
    const isExact = knowsLayout && sourceAt(page, reading.rect, reading.cell?.entry.label.rect) === 'text-layer';
    const source: Observation['source'] = isExact ? 'exact' : sourceAt(page, reading.rect);
    const observation = {
      ...{ eye, field, value, alternatives, rivals, impliesOtherAxis, mark, doubts, source },
      page: page.number,
      box: page.locate(reading.rect),
      estimated: reading.estimated === true || reading.standing === STANDING.implausible,
      clear: source !== 'ocr' || (legible && isClear(reading, readings, sheet)),
      coarse: isCoarse(reading, readings),
    };
    return source === 'ocr' && standsInForUnreadValue(reading, readings, sheet)
      ? doubted(observation, 'standsIn')
      : observation;
  });
}

async function labelsIn(
  { header, statuses, layout, profile }: Report,
  page: Page,
  earlier: SourceRecord[],
): Promise<Pick<SourceRecord, 'person' | 'gender' | 'examDate' | 'statuses'>> {
  const { name, id, birthDate, examDate, gender } = header;
  const known = (pick: (record: SourceRecord) => Printed | Printed[] | undefined): Printed[] =>
    earlier.flatMap((record) => pick(record) ?? []);
  const printed: SourceRecord['statuses'] = [];
  for (const status of statuses.slice(0, MAX_STATUSES)) {
    const { path, token, doubts = [] } = status;
    const same = known((record) => record.statuses.filter((other) => other.path === path));
    const label = doubted({ ...(await printedStatus(status, page, layout.sheet, same)), path }, ...doubts);
    printed.push(token && layout.bandOf(token)?.headings.length === 0 ? doubted(label, 'eyeByPosition') : label);
  }
  return {
    person: {
      name: name && (await printedName(name, page, profile)),
      id:
        id &&
        (await printedId(
          id,
          page,
          layout.sheet,
          known(({ person }) => person.id),
        )),
      birthDate:
        birthDate &&
        (await printedDate(
          birthDate,
          page,
          layout.sheet,
          known(({ person }) => person.birthDate),
        )),
    },
    gender,
    examDate:
      examDate &&
      (await printedDate(
        examDate,
        page,
        layout.sheet,
        known((record) => record.examDate),
      )),
    statuses: printed,
  };
}

function numbersOn({ tokens, source }: Sheet): number[] {
  const sizes = tokens.filter(({ kind }) => kind === 'number').map((token) => Math.abs(token.value));
  const withLostPoints = (size: number): number[] => (Number.isInteger(size) ? [size, size / 10, size / 100] : [size]);
  return distinct(source === 'ocr' ? sizes.flatMap(withLostPoints) : sizes);
}

/** Every field gets a second look; a witness only when a field rests on it or disagrees with it. */
async function lookAgain(
  page: Page,
  readings: Reading[],
  observations: Observation[],
  earlier: SourceRecord[],
): Promise<void> {
  const settled = new Set(
    earlier.flatMap((record) =>
      record.observations
        .filter((other) => other.second === other.value && other.clear && other.doubts.length === 0)
        .map(keyOf),
    ),
  );
  const answers = new Map<string, number | null>();
  const look = async (wanted: (observation: Observation) => boolean): Promise<void> => {
    for (const [index, observation] of observations.entries()) {
      const reading = readings[index];
      if (observation.source === 'exact') continue;
      if (!reading || observation.second !== undefined || settled.has(keyOf(observation)) || !wanted(observation))
        continue;
      const place = `${reading.rect.x} ${reading.rect.y} ${reading.value}`;
      if (!answers.has(place) && answers.size < MAX_SECOND_LOOKS)
        answers.set(place, await secondReading(page, reading));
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
