import type { VNode } from 'preact';
import { CHART_MEASURES, type ChartMeasure, type PatientDetail, type Series } from '#archive-api';
import { EYE_LABELS, EYES, FIELDS, type EyeSide } from '#biometry';
import { formatNumber, shortLabel, withUnit } from '../../result/labels.js';
import { formatDate } from '../../ui/format.js';
import { Tabs } from '../../ui/tabs.js';
import { hrefOf } from '../route.js';
import { gridsFor } from './scale.js';
import './trends.css';

type Chart = PatientDetail['chart'];
type Point = Series['points'][number];

const PANELS: { title: string; measures: ChartMeasure[]; leastStep: number }[] = [
  { title: 'Axial length', measures: ['AL'], leastStep: 0.25 },
  { title: 'Keratometry', measures: ['K1_magnitude', 'K2_magnitude'], leastStep: 0.5 },
];
const PLOT = { width: 360, height: 170, left: 42, right: 356, top: 20, bottom: 146, inset: 18 };

function changeOf(measure: ChartMeasure, { change_per_year: change }: Series): string | null {
  if (change === null) return null;
  const size = Math.abs(change).toFixed(FIELDS[measure].decimals);
  return `${Number(size) === 0 ? '' : change > 0 ? '+' : '−'}${size}`;
}

function Marker({ measure, x, y }: { measure: ChartMeasure; x: number; y: number }): VNode {
  return measure === 'K2_magnitude' ? (
    <rect x={x - 3} y={y - 3} width={6} height={6} />
  ) : (
    <circle cx={x} cy={y} r={3.4} />
  );
}

interface PlotProps {
  title: string;
  eye: EyeSide;
  lines: [ChartMeasure, Series][];
  grid: number[];
  /** The first and last day, the same for every plot. */
  days: [string, string];
}

function Plot({ title, eye, lines, grid, days: [first, last] }: PlotProps): VNode {
  const { left, right, top, bottom, inset } = PLOT;
  const span = Date.parse(last) - Date.parse(first);
  const x = (date: string): number =>
    left + inset + (right - left - 2 * inset) * (span ? (Date.parse(date) - Date.parse(first)) / span : 0.5);
  const y = (value: number): number => bottom - ((bottom - top) * (value - grid[0]!)) / (grid.at(-1)! - grid[0]!);
  const said = ({ date, value }: Point, measure: ChartMeasure): string =>
    `${shortLabel(measure)} ${withUnit(measure, value)} on ${formatDate(date)}`;
  const measured = lines.filter(([, { points }]) => points.length > 0);
  const description = measured.flatMap(([measure, { points }]) => points.map((point) => said(point, measure)));
  return (
    <figure class="plot">
      <figcaption>
        <b>{EYE_LABELS[eye]}</b> {title}
        {measured.map(([measure, series]) => (
          <span class="legend">
            <svg class={`series ${measure}`} viewBox="0 0 10 10" aria-hidden="true">
              <Marker measure={measure} x={5} y={5} />
            </svg>
            {shortLabel(measure)} <b>{withUnit(measure, series.points.at(-1)!.value)}</b>
            {series.points.at(-1)!.date !== last && `(${formatDate(series.points.at(-1)!.date)})`}
            {changeOf(measure, series) && <span>{`${changeOf(measure, series)} ${FIELDS[measure].unit} a year`}</span>}
          </span>
        ))}
      </figcaption>
      {measured.length === 0 ? (
        <p class="muted">Not measured.</p>
      ) : (
        <svg
          viewBox={`0 0 ${PLOT.width} ${PLOT.height}`}
          role="img"
          aria-label={`${EYE_LABELS[eye]} ${title}: ${description.join('; ')}`}
        >
          {grid.map((value) => (
            <>
              <line x1={left} x2={right} y1={y(value)} y2={y(value)} />
              <text x={left - 6} y={y(value) + 3.5} text-anchor="end">
                {value.toFixed(2)}
              </text>
            </>
          ))}
          <text x={span ? left : x(first)} y={bottom + 18} text-anchor={span ? 'start' : 'middle'}>
            {formatDate(first)}
          </text>
          {span > 0 && (
            <text x={right} y={bottom + 18} text-anchor="end">
              {formatDate(last)}
            </text>
          )}
          {measured.map(([measure, { points }]) => (
            <g class={`series ${measure}`}>
              <polyline points={points.map(({ date, value }) => `${x(date)},${y(value)}`).join(' ')} />
              {points.map((point) => (
                <g>
                  <title>{said(point, measure)}</title>
                  <Marker measure={measure} x={x(point.date)} y={y(point.value)} />
                </g>
              ))}
            </g>
          ))}
        </svg>
      )}
    </figure>
  );
}

/** One for each document, oldest first. */
function examsIn(series: Series[]): Point[] {
  const byDocument = new Map(series.flatMap(({ points }) => points).map((point) => [point.document, point]));
  return [...byDocument.values()].sort((a, b) => a.date.localeCompare(b.date));
}

function EyeTable({ eye, chart }: { eye: EyeSide; chart: Chart }): VNode {
  const cell = (measure: ChartMeasure, document: number): string => {
    const point = chart[eye][measure].points.find((each) => each.document === document);
    return point ? formatNumber(measure, point.value) : '–';
  };
  return (
    <table class="trend-table">
      <caption>{EYE_LABELS[eye]}</caption>
      <thead>
        <tr>
          <th scope="col">Examined</th>
          {CHART_MEASURES.map((measure) => (
            <th scope="col">{`${shortLabel(measure)}, ${FIELDS[measure].unit}`}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {examsIn(Object.values(chart[eye])).map(({ date, document }) => (
          <tr>
            <th scope="row">
              <a href={hrefOf('documents', document)}>{formatDate(date)}</a>
            </th>
            {CHART_MEASURES.map((measure) => (
              <td>{cell(measure, document)}</td>
            ))}
          </tr>
        ))}
        <tr>
          <th scope="row">Change a year</th>
          {CHART_MEASURES.map((measure) => (
            <td>{changeOf(measure, chart[eye][measure]) ?? '–'}</td>
          ))}
        </tr>
      </tbody>
    </table>
  );
}

export function Trends({ chart }: { chart: Chart }): VNode {
  const exams = examsIn(EYES.flatMap((eye) => Object.values(chart[eye])));
  const days: PlotProps['days'] = [exams[0]?.date ?? '', exams.at(-1)?.date ?? ''];
  const plots = PANELS.flatMap(({ title, measures, leastStep }) => {
    const values = EYES.map((eye) =>
      measures.flatMap((measure) => chart[eye][measure].points.map(({ value }) => value)),
    );
    const grids = gridsFor(values, leastStep);
    return EYES.map((eye, index) => (
      <Plot
        title={title}
        eye={eye}
        lines={measures.map((measure) => [measure, chart[eye][measure]])}
        grid={grids[index]!}
        days={days}
      />
    ));
  });
  const tables = EYES.map((eye) => <EyeTable eye={eye} chart={chart} />);
  return (
    <>
      <Tabs
        label="Measurements"
        panels={{ Charts: <div class="trends">{plots}</div>, Table: <div class="trends">{tables}</div> }}
      />
      <p class="nothing muted">
        Above each chart stands the latest value. Change a year is the slope of a straight line through all
        examinations, given once they span three months. Surgery or a change of device moves it too.
      </p>
    </>
  );
}
