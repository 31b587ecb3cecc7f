import { EYES, FIELDS, getNumber, type EyeSide, type NumberField } from '#biometry';
import type { SavedReport } from '#biomjson';

export type Cell = string | number | null;

export interface Column {
  name: string;
  /** Of a column of numbers: the decimal places that devices print. */
  decimals?: number;
  cell: (report: SavedReport, eye: EyeSide) => Cell;
}

function measured(field: NumberField): Column {
  return { name: field, decimals: FIELDS[field].decimals, cell: (report, eye) => getNumber(report, eye, field) };
}

/** Clients rely on these names and on their order, so a new field never joins them unasked. */
export const COLUMNS: Column[] = [
  { name: 'filename', cell: ({ filename }) => filename },
  { name: 'right_eye', decimals: 0, cell: (_, eye) => Number(eye === 'right_eye') },
  { name: 'biometer_device_name', cell: ({ data }) => data.biometer.device_name },
  { name: 'biometer_manufacturer', cell: ({ data }) => data.biometer.manufacturer },
  { name: 'patient_name', cell: ({ data }) => data.patient.name },
  { name: 'patient_id', cell: ({ data }) => data.patient.id },
  { name: 'patient_date_of_birth', cell: ({ data }) => data.patient.date_of_birth },
  { name: 'patient_gender', cell: ({ data }) => data.patient.gender },
  ...(['AL', 'ACD', 'K1_magnitude', 'K1_axis', 'K2_magnitude', 'K2_axis', 'WTW', 'LT', 'CCT'] as const).map(measured),
  { name: 'lens_status', cell: ({ data }, eye) => data[eye].lens_status },
  { name: 'post_refractive', cell: ({ data }, eye) => data[eye].post_refractive },
  measured('keratometric_index'),
  ...(['PK1_magnitude', 'PK1_axis', 'PK2_magnitude', 'PK2_axis'] as const).map(measured),
  { name: 'pk_device_name', cell: ({ extra_data }) => extra_data?.posterior_keratometry?.pk_device_name ?? null },
  { name: 'extraction_timestamp', cell: ({ extractedAt }) => extractedAt },
  { name: 'biompin', cell: ({ pin }) => pin },
  { name: 'biompin_expires_at', cell: ({ pinExpiresAt }) => pinExpiresAt },
];

/** Two rows a report, the right eye first, each cell as `write` makes it. */
export function rowsOf<Written>(reports: SavedReport[], write: (cell: Cell, column: Column) => Written): Written[][] {
  return reports.flatMap((report) =>
    EYES.map((eye) => COLUMNS.map((column) => write(column.cell(report, eye), column))),
  );
}
