import type { SavedReport } from '#biomjson';
import writeXlsxFile, { type Cell as SheetCell } from 'write-excel-file/node';
import { COLUMNS, rowsOf, type Cell } from './table.js';

const MIN_COLUMN_WIDTH = 8;

export function xlsxOf(reports: SavedReport[]): Promise<Uint8Array> {
  const header = COLUMNS.map(({ name }): SheetCell => ({ value: name, fontWeight: 'bold' }));
  const columns = COLUMNS.map(({ name }) => ({ width: Math.max(MIN_COLUMN_WIDTH, name.length + 3) }));
  const rows = [header, ...rowsOf(reports, sheetCell)];
  return writeXlsxFile(rows, { sheet: 'Biometry', columns, stickyRowsCount: 1 }).toBuffer();
}

/** The text format keeps an id's zeros, and a leading "=" harmless, also when someone edits the cell. */
function sheetCell(cell: Cell): SheetCell {
  if (typeof cell !== 'string') return cell;
  // Excel would read "_x0041_" as "A".
  const text = cell.replace(/_(?=x[0-9a-f]{4}_)/gi, '_x005F_');
  // The writer looks strings up in a plain object, where "constructor" breaks the workbook. It drops the NUL again.
  return { value: text in Object.prototype ? `${text}\0` : text, type: String, format: '@' };
}
