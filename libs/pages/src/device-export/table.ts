import { parse } from 'csv-parse/sync';
import { BiomError } from '#biometry';
import type { ExportNode } from '../document.js';
import { cutOff, damaged } from '../refusals.js';

/** A node for each row, with a cell for each column, named by the header. `headerSign` captures the `separator`. */
export function parseTable(text: string, headerSign: RegExp): ExportNode[] {
  const { index = 0, groups } = headerSign.exec(text) ?? {};
  const [header = [], ...rows] = cellsIn(text.slice(text.lastIndexOf('\n', index) + 1), groups?.separator);
  const isUnended = !text.endsWith('\n');
  return rows.flatMap((row, at): ExportNode[] => {
    // Exports that were joined end to end repeat the header.
    if (row.every((cell) => cell === '') || row.every((cell, column) => cell === header[column])) return [];
    const mayBeCut = isUnended && at === rows.length - 1;
    if (!fits(row, header)) throw mayBeCut && row.length < header.length ? cutOff('text') : misfit(at, row, header);
    const children = header.map((name, column) => ({
      name,
      text: row[column] ?? '',
      children: [],
      mayBeCut: mayBeCut && column === row.length - 1,
    }));
    return [{ name: 'row', text: '', children }];
  });
}

function cellsIn(text: string, delimiter: string | undefined): string[][] {
  try {
    const rows = parse(text, { delimiter, ltrim: true, relax_quotes: true, relax_column_count: true });
    return rows.map((row) => row.map((cell) => cell.trim()));
  } catch {
    // The parser's own message quotes the file.
    throw damaged('text');
  }
}

/** Either may end in a separator that the other lacks. Any other difference would move values to another column. */
function fits(row: string[], header: string[]): boolean {
  const [shorter = [], longer = []] = [row, header].sort((a, b) => a.length - b.length);
  const extra = longer.length - shorter.length;
  return extra === 0 || (extra === 1 && longer.at(-1) === '' && shorter.at(-1) !== '');
}

function misfit(at: number, row: string[], header: string[]): BiomError {
  return new BiomError(
    'UNREADABLE_FILE',
    `Row ${at + 1} below the header of this export has ${row.length} cells, and the header has ${header.length}. ` +
      'Export it again, and send it unchanged.',
  );
}
