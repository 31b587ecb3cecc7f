import type { VNode } from 'preact';
import { EYE_LABELS, EYES, FIELDS, type BiomResult, type EyeSide, type NumberField } from '#biometry';
import { Icon } from '../ui/icon.js';
import { AxisDiagram } from './axis-diagram.js';
import { labelDoubt } from './doubt-marks.js';
import { shortLabel, spelt } from './labels.js';
import { Reading, type Checking } from './reading.js';
import './result-table.css';

type Row = [value: NumberField] | [power: NumberField, axis: NumberField];

const ANTERIOR_ROWS: Row[] = [
  ['AL'],
  ['ACD'],
  ['K1_magnitude', 'K1_axis'],
  ['K2_magnitude', 'K2_axis'],
  ['WTW'],
  ['LT'],
  ['CCT'],
  ['keratometric_index'],
];
const POSTERIOR_ROWS: Row[] = [
  ['PK1_magnitude', 'PK1_axis'],
  ['PK2_magnitude', 'PK2_axis'],
];

export const EYE_NAMES: Record<EyeSide, string> = { right_eye: 'Right eye', left_eye: 'Left eye' };
export const EYE_STATES = { lens_status: 'Lens status', post_refractive: 'Refractive surgery' } as const;

export function ResultTable({ result, ...checking }: { result: BiomResult } & Checking): VNode {
  const posterior = result.extra_data?.posterior_keratometry;
  const { fields, warnings } = result.metadata.verification;
  // A withheld or unread number is empty, and may be all there is of the posterior block.
  const showsPosterior = posterior || Object.keys(fields).some((path) => path.includes('.PK'));

  const numberRow = (row: Row): VNode => {
    const [field] = row;
    return (
      <tr key={field}>
        <th scope="row">
          <b>{shortLabel(field)}</b> <span class="unit">{FIELDS[field].unit}</span>
          <span class="meaning">{FIELDS[field].label}</span>
        </th>
        {EYES.map((eye) => (
          <td>
            <Reading result={result} paths={row.map((each) => `${eye}.${each}` as const)} checking={checking} />
          </td>
        ))}
      </tr>
    );
  };
  const stateRow = (field: keyof typeof EYE_STATES): VNode => (
    <tr key={field}>
      <th scope="row">{EYE_STATES[field]}</th>
      {EYES.map((eye) => (
        <td class="words">
          {result.data[eye][field] ?? <span class="absent">–</span>}
          {warnings.some((warning) => warning.fields.includes(`${eye}.${field}`)) && <Icon name="warning" />}
          {labelDoubt(result, `${eye}.${field}`)}
        </td>
      ))}
    </tr>
  );

  return (
    <table class="result-table" aria-label="Biometry">
      <thead>
        <tr>
          <th scope="col">
            <span class="unseen">Measurement</span>
          </th>
          {EYES.map((eye) => (
            <th scope="col">
              <b>{EYE_LABELS[eye]}</b> {EYE_NAMES[eye]}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {ANTERIOR_ROWS.map(numberRow)}
        {stateRow('lens_status')}
        {stateRow('post_refractive')}
      </tbody>
      {showsPosterior && (
        <tbody>
          <tr class="group">
            <th scope="rowgroup" colSpan={3}>
              Posterior keratometry{posterior && ` · ${spelt(posterior.pk_device_name)}`}
            </th>
          </tr>
          {POSTERIOR_ROWS.map(numberRow)}
        </tbody>
      )}
      <tbody>
        <tr>
          <th scope="row">Corneal astigmatism</th>
          {EYES.map((eye) => (
            <td>
              <AxisDiagram side={eye} eye={result.data[eye]} />
            </td>
          ))}
        </tr>
      </tbody>
    </table>
  );
}
