import type { SavedReport } from '#biomjson';
import { COLUMNS, rowsOf, type Cell, type Column } from './table.js';

// A spreadsheet set to split at semicolons or tabs starts a new cell after one, whatever the quotes say.
const FORMULA_START = /(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g;

/** As Python's csv module writes it, which is what clients have seen: CRLF, no BOM, quotes only where needed. */
export function csvOf(reports: SavedReport[]): string {
  const rows = [COLUMNS.map(({ name }) => name), ...rowsOf(reports, csvCell)];
  return rows.map((cells) => `${cells.join(',')}\r\n`).join('');
}

function csvCell(cell: Cell, { decimals }: Column): string {
  if (cell === null) return '';
  if (typeof cell === 'number') return decimals && Number.isInteger(cell) ? cell.toFixed(1) : String(cell);
  const text = cell.replace(FORMULA_START, "$1'");
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
