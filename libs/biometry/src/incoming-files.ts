import { findFormat, isDicomIndex } from './file-format.js';
import { extensionOf } from './limits.js';

const REPORT_NAME = /\.(pdf|jpe?g|jfif|png|gif|bmp|tiff?|webp|hei[cf]|avif|dcm)\s*$/i;
const LEFTOVER_NAME = /^[.~]|\.(tmp|part|partial|crdownload|filepart)$|^(thumbs\.db|desktop\.ini)$/i;

/** BiomJSON is the one format that goes by its name. */
export const isNamedAsJson = (filename: string): boolean => extensionOf(filename) === 'json';

/** Such a file is worth an error if its content is no report: it is more likely damaged than a stray. */
export const isNamedAsReport = (filename: string): boolean => REPORT_NAME.test(filename);

/** Hidden, temporary, half downloaded, or the system's own. */
export const isLeftover = (filename: string): boolean => LEFTOVER_NAME.test(filename);

/** Whether a file that was found in a folder is to be read. `readHead` gives its first `HEAD_BYTES`. */
export async function isWantedFromFolder(filename: string, readHead: () => Promise<Uint8Array>): Promise<boolean> {
  if (isNamedAsJson(filename) || isNamedAsReport(filename)) return true;
  if (isLeftover(filename)) return false;
  const head = await readHead().catch(() => null);
  // What cannot be opened may be a report, so it is tried and fails aloud.
  return !head || (findFormat(head) !== null && !isDicomIndex(head));
}
