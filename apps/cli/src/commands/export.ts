import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { BiomError, LIMITS, parsePin, resultFileName, type ExportFormat } from '#biometry';
import { BiomApiError, findPin, type BiomApiClient } from '#client';
import { expandFolders, overwriteFile, readWithin, writeNewFile } from '../batch/files.js';
import { distinctPins, joinSpacedPin } from '../batch/pins.js';
import { documentsIn, readSaved, type SavedResult } from '../batch/saved-results.js';
import { connect, onRetry, type ConnectionFlags } from '../connection.js';
import { EXIT } from '../exit-codes.js';
import { failureOf } from '../failure.js';
import { note, print, type OutputFlags } from '../terminal/output.js';
import { counted } from '../terminal/text.js';

export interface ExportOptions extends ConnectionFlags, OutputFlags {
  output?: string;
  formats?: ExportFormat[];
}

const STANDARD_STREAM = '-';

export async function exportResults(kind: 'csv' | 'export', sources: string[], options: ExportOptions): Promise<void> {
  const { output, formats } = options;
  if (output === STANDARD_STREAM && process.stdout.isTTY) {
    throw new BiomApiError('INVALID_OPTION', 'An export is not written to a terminal. Name a file, or use a pipe.');
  }
  const client = connect(options);
  const { results, leftOut } = await gather(joinSpacedPin(sources), client);
  if (results.length === 0) throw new BiomError('NO_FILE', 'There is no result to export, so nothing was written.');

  const items = results.map(({ json_data, filename }) => ({ json_data, filename }));
  const { filename, bytes } = await client[kind](items, { formats, onRetry });
  const doubted = results.filter(({ needsReview }) => needsReview);
  if (output === STANDARD_STREAM) process.stdout.write(bytes);
  else {
    const file = await (output ? overwriteFile(output, bytes) : writeNewFile(filename, bytes));
    const summary = { file, reports: results.length, to_review: doubted.length, left_out: leftOut };
    print(options, summary, () => [`Wrote ${counted(results.length, 'report')} to ${file}`]);
  }
  // A table does not show which of its numbers are in doubt.
  for (const result of doubted) note({ text: `Needs review: ${result.filename}`, style: 'doubt' });
  if (leftOut > 0) process.exitCode = EXIT.failed;
  else if (doubted.length > 0) process.exitCode = EXIT.needsReview;
}

/** A mistyped file name can look like a PIN, and must not be tried as one. */
function isPin(source: string): boolean {
  return !existsSync(source) && (parsePin(source) !== null || (/^https?:/i.test(source) && findPin(source) !== null));
}

async function gather(sources: string[], client: BiomApiClient): Promise<{ results: SavedResult[]; leftOut: number }> {
  const results: SavedResult[] = [];
  let leftOut = 0;
  const attempt = async (source: string, step: () => unknown): Promise<void> => {
    try {
      await step();
    } catch (error) {
      leftOut++;
      note({ text: `Left out ${source}: ${failureOf(error).message}`, style: 'bad' });
    }
  };

  for (const path of await expandFolders(
    sources.filter((source) => !isPin(source)),
    (file) => /\.jsonl?$/i.test(file),
  )) {
    const name = path === STANDARD_STREAM ? 'standard input' : path;
    await attempt(name, async () => {
      const bytes = await (path === STANDARD_STREAM ? buffer(process.stdin) : readWithin(path, LIMITS.exportBytes));
      const documents = documentsIn(bytes);
      for (const [index, document] of documents.entries()) {
        const place = documents.length > 1 ? `${name}, result ${index + 1}` : name;
        await attempt(place, () => results.push(readSaved(document, basename(name))));
      }
    });
  }
  for (const pin of distinctPins(sources.filter(isPin))) {
    await attempt(pin, async () => {
      const result = await client.retrieve(pin, { onRetry });
      const needsReview = result.metadata.verification.status === 'review';
      results.push({ json_data: result, filename: resultFileName(result, new Date()), needsReview });
    });
  }
  return { results, leftOut };
}
