import { BiomError, extensionOf, LIMITS, maxBytesFor, MIB, UPLOAD_EXTENSIONS } from '#biometry';
import { baseNameOf, type FormPart } from '#http';

const DICOM_MARK_AT = 128;

/** An uploaded file that is worth a worker's time. */
export class Upload {
  readonly filename: string;
  readonly kind: 'json' | 'dicom' | 'report';
  #bytes: Buffer;

  constructor(
    parts: FormPart[],
    private readonly onDiscard: () => void,
  ) {
    const { filename, content } = onlyFileIn(parts);
    this.filename = baseNameOf(filename);
    this.#bytes = content;

    const extension = extensionOf(this.filename);
    if (!UPLOAD_EXTENSIONS.includes(extension)) {
      throw new BiomError(
        'UNSUPPORTED_FILE_TYPE',
        `Unsupported file extension. Send one of: ${UPLOAD_EXTENSIONS.join(', ')}.`,
      );
    }
    if (content.length === 0) throw new BiomError('EMPTY_FILE', 'The file is empty. Export or scan the report again.');
    const isDicom = content.toString('latin1', DICOM_MARK_AT, DICOM_MARK_AT + 4) === 'DICM';
    this.kind = extension === 'json' ? 'json' : isDicom ? 'dicom' : 'report';
    // The larger limit is for DICOM files, not for whatever is named like one.
    if (content.length > (this.kind === 'report' ? LIMITS.fileBytes : maxBytesFor(extension))) throw fileTooLarge();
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
  const [file, dicom, json] = [LIMITS.fileBytes, LIMITS.dicomBytes, LIMITS.jsonBytes].map((bytes) => bytes / MIB);
  return new BiomError(
    'FILE_TOO_LARGE',
    `The file is too large. The limit is ${file} MiB (${dicom} MiB for DICOM, ${json} MiB for JSON). Send fewer pages, or a lower resolution.`,
  );
}
