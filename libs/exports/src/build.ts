import { resultFileName, type ExportFormat } from '#biometry';
import { readExportRequest, type SavedReport } from '#biomjson';
import { csvOf } from './csv.js';
import type { ExportFile, ExportKind } from './export-file.js';
import { fhirBundleOf } from './fhir.js';
import { xlsxOf } from './xlsx.js';
import { ZipWriter } from './zip.js';

const DEFAULT_FORMATS: ExportFormat[] = ['csv', 'json'];

export async function build(kind: ExportKind, body: Uint8Array, now: Date): Promise<ExportFile> {
  const { reports, formats } = readExportRequest(body);
  if (kind === 'csv') {
    const bytes = new TextEncoder().encode(csvOf(reports));
    return { filename: 'biometry_export.csv', contentType: 'text/csv; charset=utf-8', bytes };
  }
  const stem = `biomapi-export-${now.toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-')}`;
  const wanted = formats ?? DEFAULT_FORMATS;
  const zip = new ZipWriter(now);
  if (wanted.includes('csv')) zip.addText(`${stem}.csv`, [csvOf(reports)]);
  if (wanted.includes('xlsx')) zip.addCompressed(`${stem}.xlsx`, await xlsxOf(reports));
  if (wanted.includes('fhir')) zip.addText(`${stem}.fhir.json`, fhirBundleOf(reports, now));
  if (wanted.includes('json')) addResults(zip, reports, now);
  return { filename: `${stem}.zip`, contentType: 'application/zip', bytes: zip.finish() };
}

/** A numbered name cannot clash with a plain one, which always ends in the name of a device. */
function addResults(zip: ZipWriter, reports: SavedReport[], now: Date): void {
  const uses = new Map<string, number>();
  for (const report of reports) {
    const name = resultFileName(report, now);
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    const result = { data: report.data, extra_data: report.extra_data, ...(JSON.parse(report.savedBlocks) as object) };
    zip.addText(use === 1 ? name : name.replace(/\.json$/, `-${use}.json`), [`${JSON.stringify(result, null, 2)}\n`]);
  }
}
