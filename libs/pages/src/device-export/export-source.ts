import { BiomError, MIB, type DeviceExportFormat } from '#biometry';
import { decodeText } from '#biomjson';
import type { ExportNode } from '../document.js';
import { asBuffer } from '../format.js';
import type { Source } from '../source.js';
import { parseIni } from './ini.js';
import { parseTable } from './table.js';
import { parseXml } from './xml.js';

/** Parsed, it takes many times its size in memory. One patient's export is under a hundredth of this. */
const MAX_BYTES = 8 * MIB;

const PARSERS: Record<DeviceExportFormat, (text: string) => ExportNode[]> = {
  'lenstar-xml': parseXml,
  'iolmaster-700-xml': parseXml,
  'pentacam-ini': parseIni,
  'iolmaster-500-text': (text) => parseTable(text, /Last Name[ "]*(?<separator>[;,\t|])/i),
};

export function openExport(bytes: Uint8Array, format: DeviceExportFormat): Source {
  if (bytes.length > MAX_BYTES) {
    throw new BiomError('FILE_TOO_LARGE', `This export is over ${MAX_BYTES / MIB} MiB. Export one patient alone.`);
  }
  // Old Windows programs end a text with Ctrl-Z.
  // eslint-disable-next-line no-control-regex
  const text = decode(bytes).replace(/\r\n?/g, '\n').replace(/\x1a$/, '\n');
  return {
    kind: 'export',
    pageCount: 0,
    deviceExport: { format, nodes: PARSERS[format](text) },
    parts: [],
    picture: () => Promise.reject(new RangeError('An export has no page.')),
  };
}

function decode(bytes: Uint8Array): string {
  try {
    return decodeAsDeclared(bytes) ?? decodeText(bytes);
  } catch {
    throw new BiomError(
      'UNREADABLE_FILE',
      'This export mixes text encodings, or is in one that cannot be read. Export it again, or save it as UTF-8.',
    );
  }
}

/** Editors change a file's encoding and leave its declaration, so that is believed only of a code page that fits. */
function decodeAsDeclared(bytes: Uint8Array): string | null {
  const declared = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(asBuffer(bytes).toString('latin1', 0, 200))?.[1];
  for (const encoding of declared ? ['utf-8', declared] : []) {
    try {
      // Without `stream`, some Node versions take Windows-1252 for Latin-1.
      return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
    } catch {
      continue;
    }
  }
  return null;
}
