import {
  BiomError,
  extensionOf,
  formatOf,
  isDeviceExport,
  isNamedAsJson,
  LIMITS,
  maxBytesFor,
  MIB,
  type Format,
} from '#biometry';
import { baseNameOf, type FormPart } from '#http';

/** An uploaded file that is worth a worker's time. */
export class Upload {
  readonly filename: string;
  /** Only a `report`, which is a PDF or a picture, may go to Gemini. */
  readonly kind: 'json' | 'dicom' | 'export' | 'report';
  #bytes: Buffer;

  constructor(
    parts: FormPart[],
    private readonly onDiscard: () => void,
  ) {
    const { filename, content } = onlyFileIn(parts);
    this.filename = baseNameOf(filename);
    this.#bytes = content;

    if (content.length === 0) throw new BiomError('EMPTY_FILE', 'The file is empty. Export or scan the report again.');
    if (content.length > maxBytesFor(extensionOf(this.filename))) throw fileTooLarge();
    this.kind = isNamedAsJson(this.filename) ? 'json' : kindOf(formatOf(content));
  }

  get bytes(): Buffer {
    return this.#bytes;
  }

  /** Frees the memory once the file is stored, since its request may wait for a long time yet. */
  discard(): void {
    this.#bytes = Buffer.alloc(0);
    this.onDiscard();
  }
}

function kindOf(format: Format): Upload['kind'] {
  if (isDeviceExport(format)) return 'export';
  return format === 'DICOM' ? 'dicom' : 'report';
}

function onlyFileIn(parts: FormPart[]): { filename: string; content: Buffer } {
  const [file, another] = parts.filter(({ name }) => name === 'file');
  if (!file?.filename) throw noFile();
  if (another)
    throw new BiomError('BAD_REQUEST', 'The form holds more than one file. Send each in a request of its own.');
  return { filename: file.filename, content: file.content };
}

export function noFile(): BiomError {
  return new BiomError('NO_FILE', 'No file was sent. Send multipart/form-data with the report in the field "file".');
}

export function fileTooLarge(): BiomError {
  const [file, json] = [LIMITS.fileBytes, LIMITS.jsonBytes].map((bytes) => bytes / MIB);
  return new BiomError(
    'FILE_TOO_LARGE',
    `The file is too large. The limit is ${file} MiB (${json} MiB for JSON). Send fewer pages, or a lower resolution.`,
  );
}
