import { EYES, type EyeSide } from '#biometry';
import { interpret, type Report } from '../interpret.js';
import { withoutFigures } from '../layout/figures.js';
import type { PageReading, PrintedValue, Reader } from '../plugin.js';
import { placeOf, type Sheet } from '../text/sheet.js';
import { withLabelsOnOneLine } from '../text/stacked-labels.js';
import type { Header } from '../identity/header.js';
import { STANDING, type Reading } from '../values/reading.js';
import type { Status } from '../values/statuses.js';
import { recognise } from './recognise.js';

const HEADER_TEXTS = ['name', 'id', 'birthDate', 'examDate'] as const;
const STATUSES = { lensStatus: 'lens_status', postRefractive: 'post_refractive' } as const;
const GENERAL_WEIGHT = 1;

/**
 * The page as read by the heaviest plug-in that finds a value on it, unless a built-in reader is heavier and does so.
 * A plug-in that throws is passed over, and reported to `onFailure`.
 */
export function readByPlugin(
  page: Sheet,
  builtIn: Report[],
  readers: Reader[],
  onFailure: (reader: string) => void,
): Report | undefined {
  const attempt = <Result>(reader: Reader, work: () => Result): Result | null => {
    try {
      return work();
    } catch {
      onFailure(reader.name);
      return null;
    }
  };
  const weights = builtIn.filter(hasValues).map(({ profile }) => profile?.weight ?? GENERAL_WEIGHT);
  const willing = readers
    .map((reader) => ({ reader, weight: attempt(reader, () => reader.weigh(page)) ?? NaN }))
    .filter(({ weight }) => weight >= Math.max(...weights))
    .sort((a, b) => b.weight - a.weight);
  if (willing.length === 0) return undefined;
  const general = interpret(withLabelsOnOneLine(withoutFigures(page)), { biometer: recognise(page).biometer });
  for (const { reader } of willing) {
    const report = attempt(reader, () =>
      toReport(
        reader.name,
        reader.read(page, () => toPageReading(general)),
        general,
      ),
    );
    if (report && hasValues(report)) return report;
  }
  return undefined;
}

const hasValues = ({ readings }: Report): boolean => readings.some(({ field }) => field !== 'keratometric_index');

function toPageReading({ readings, biometer, header, statuses }: Report): PageReading {
  const ofKind = (kind: string): Record<string, string> => {
    const valuesOf = (eye: EyeSide): string[] =>
      statuses.flatMap(({ path, value }) => (path === `${eye}.${kind}` ? value : []));
    return Object.fromEntries(
      EYES.filter((eye) => new Set(valuesOf(eye)).size === 1).map((eye) => [eye, valuesOf(eye)[0]!]),
    );
  };
  return {
    values: readings.map((reading) => ({ ...reading, doubtful: reading.doubts.length > 0 })),
    biometer,
    header: { ...Object.fromEntries(HEADER_TEXTS.map((key) => [key, header[key]?.text])), gender: header.gender },
    lensStatus: ofKind(STATUSES.lensStatus),
    postRefractive: ofKind(STATUSES.postRefractive),
  };
}

function toReport(reader: string, reading: PageReading, { layout }: Report): Report {
  const header: Header = { gender: reading.header?.gender };
  for (const key of HEADER_TEXTS) {
    const text = reading.header?.[key];
    if (text) header[key] = { text, rect: placeOf(text, layout.sheet) };
  }
  const statuses = (['lensStatus', 'postRefractive'] as const).flatMap((key) =>
    EYES.flatMap((eye): Status[] => {
      const value = reading[key]?.[eye];
      return value ? [{ path: `${eye}.${STATUSES[key]}`, value }] : [];
    }),
  );
  const readings = reading.values.map(toReading);
  return { reader, knowsLayout: true, isPlugged: true, biometer: reading.biometer, layout, header, readings, statuses };
}

/** A value from `general()` keeps its doubts, unless the plug-in says that it is not doubtful. */
function toReading(value: PrintedValue & Partial<Reading>): Reading {
  const { x, y, width, height } = value.rect;
  if (!EYES.includes(value.eye) || ![value.value, x, y, width, height].every(Number.isFinite))
    throw new TypeError('A value needs an eye, a finite number and a rect.');
  const doubts: Reading['doubts'] = !value.doubtful ? [] : value.doubts?.length ? value.doubts : ['doubtedByPlugin'];
  return { standing: STANDING.labelled, ...value, doubts };
}
