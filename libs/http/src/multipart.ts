import { BiomError } from '#biometry';

// Not a library's parser: the official command-line client leaves quotes and backslashes in file names unescaped,
// and the usual parsers drop such a part or cut its name.

export interface FormPart {
  name: string;
  filename: string | null;
  content: Buffer;
}

const MAX_PARTS = 256;
const MAX_HEADER_BYTES = 8192;

/** Null if the body is not a multipart form at all. */
export function boundaryOf(contentType = ''): string | null {
  const match = /^multipart\/form-data\s*;(?:.*;)?\s*boundary=(?:"([^"]+)"|([^;\s]+))/i.exec(contentType);
  return match?.[1] ?? match?.[2] ?? null;
}

export function splitForm(body: Buffer, boundary: string): FormPart[] {
  const parts: FormPart[] = [];
  const delimiter = `\r\n--${boundary}`;
  const first = body.indexOf(delimiter.slice(2));
  if (first < 0) throw malformed('its boundary does not occur in it');

  let start = first + delimiter.length - 2;
  while (body.toString('latin1', start, start + 2) !== '--') {
    const end = body.indexOf(delimiter, start);
    if (end < 0) throw malformed('it is cut off');
    if (parts.length === MAX_PARTS) throw malformed(`it has more than ${MAX_PARTS} parts`);
    parts.push(readPart(body.subarray(start, end)));
    start = end + delimiter.length;
  }
  return parts;
}

function readPart(part: Buffer): FormPart {
  const blankLine = part.subarray(0, MAX_HEADER_BYTES).indexOf('\r\n\r\n');
  const headers = part.toString('utf8', 0, blankLine < 0 ? MAX_HEADER_BYTES : blankLine);
  const disposition = /\r\ncontent-disposition:([^\r\n]*)/i.exec(headers)?.[1];
  if (disposition === undefined) throw malformed('a part has no Content-Disposition');
  return {
    name: parameter(disposition, 'name') ?? '',
    filename: encodedFilename(disposition) ?? parameter(disposition, 'filename')?.replace(/%22|\\"/g, '"') ?? null,
    content: part.subarray(blankLine < 0 ? part.length : blankLine + 4),
  };
}

/** A quoted value ends at the quote that the next parameter, or the end of the line, follows. */
function parameter(disposition: string, name: string): string | undefined {
  const match = new RegExp(`;\\s*${name}=(?:"(.*?)"(?=\\s*(?:;\\s*[\\w*-]+=|;?$))|([^;]*))`, 'is').exec(disposition);
  return match?.[1] ?? match?.[2]?.trim();
}

function encodedFilename(disposition: string): string | undefined {
  const encoded = /;\s*filename\*=utf-8'[^']*'([^;\s]+)/i.exec(disposition)?.[1];
  try {
    return encoded && decodeURIComponent(encoded);
  } catch {
    return undefined;
  }
}

function malformed(why: string): BiomError {
  return new BiomError('BAD_REQUEST', `The multipart form cannot be read: ${why}. Send it again.`);
}

const MAX_FILENAME_LENGTH = 255;

/** Some clients send a whole path. Of a long name the end is kept, since it holds the extension. */
export function baseNameOf(filename: string): string {
  return filename
    .replace(/^(.*\/|[a-z]:\\(.*\\)?)/is, '')
    .replace(/\p{Cc}/gu, '')
    .slice(-MAX_FILENAME_LENGTH);
}
