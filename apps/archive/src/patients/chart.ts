import { CHART_MEASURES, type PatientDetail, type Series } from '#archive-api';
import { EYES, type BiomResult } from '#biometry';

export interface Exam {
  id: number;
  /** Null if neither the report nor a person gave one. The day of the upload would bend the slope. */
  date: string | null;
  result: BiomResult;
}

const YEAR_MS = 365.25 * 86_400_000;
/** Over less, a device's own scatter of a few hundredths would show as a large yearly change. */
const MIN_SPAN_YEARS = 0.25;

/** `exams` are oldest first. */
export function chartOf(exams: Exam[]): PatientDetail['chart'] {
  const eyes = EYES.map((eye) => {
    const measures = CHART_MEASURES.map((measure) => {
      const points = exams.flatMap(({ id, date, result }) => {
        const value = result.data[eye][measure];
        return value === null || date === null ? [] : { date, value, document: id };
      });
      return [measure, { points, change_per_year: slopeOf(points) }] as const;
    });
    return [eye, Object.fromEntries(measures)] as const;
  });
  return Object.fromEntries(eyes) as PatientDetail['chart'];
}

function slopeOf(points: Series['points']): number | null {
  const years = points.map(({ date }) => Date.parse(date) / YEAR_MS);
  if (points.length < 2 || years.at(-1)! - years[0]! < MIN_SPAN_YEARS) return null;
  const sum = (values: number[]): number => values.reduce((a, b) => a + b);
  const offsets = years.map((year) => year - sum(years) / years.length);
  const slope =
    sum(offsets.map((offset, index) => offset * points[index]!.value)) / sum(offsets.map((offset) => offset ** 2));
  return Number(slope.toFixed(3)) || 0;
}
