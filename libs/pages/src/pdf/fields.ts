import type { PdfPage } from './pdf-page.js';
import type { Pdfium } from './pdfium.js';

const [COMBO_BOX, LIST_BOX, TEXT_FIELD] = [4, 5, 6];
const PASSWORD = 1 << 13;
const DECRYPTED = 3;
const MAX_OPTIONS = 500;

/** A form field that holds text. */
export interface Field {
  value: string;
  /** What it held before anyone typed in it. */
  initial: string;
  /** A list shows other text beside its value. */
  showsValueAlone: boolean;
}

/** Gives `use` a way to read the field of a widget; it gives null for a button, a signature or a password. */
export function withFields(page: PdfPage, use: (fieldOf: (widget: number) => Field | null) => void): void {
  const { pdfium, document } = page;
  const { api } = pdfium;
  let opened: { info: number; form: number } | undefined;
  let defaults: Map<number, string> | undefined;

  function fieldOf(widget: number): Field | null {
    if (!opened) {
      const info = api.PDFiumExt_OpenFormFillInfo();
      opened = { info, form: api.PDFiumExt_InitFormFillEnvironment(document, info) };
    }
    const { form } = opened;
    const own = (key: string): string =>
      pdfium.text((buffer, length) => api.FPDFAnnot_GetStringValue(widget, key, buffer, length));
    // A widget that the form does not list has no type, and viewers still show it.
    const listed = api.FPDFAnnot_GetFormFieldType(form, widget);
    const type = listed < 0 && ['Tx', 'Ch'].includes(own('FT')) ? TEXT_FIELD : listed;
    if (![COMBO_BOX, LIST_BOX, TEXT_FIELD].includes(type)) return null;
    if (listed === TEXT_FIELD && api.FPDFAnnot_GetFormFieldFlags(form, widget) & PASSWORD) return null;

    // PDFium gives the default where a field has no value, which is what a viewer shows.
    const stored =
      own('V') || pdfium.text((buffer, length) => api.FPDFAnnot_GetFormFieldValue(form, widget, buffer, length));
    let initial = own('DV');
    if (!initial && listed >= 0 && api.FPDFAnnot_HasKey(widget, 'Parent')) {
      defaults ??= readDefaults(pdfium, document);
      initial = defaults.get(api.EPDFAnnot_GetFormFieldObjectNumber(form, widget)) ?? '';
    }
    const value = (type !== TEXT_FIELD && chosenLabel(pdfium, form, widget)) || stored;
    return {
      value: value.trim(),
      initial: (initial === stored ? value : initial).trim(),
      showsValueAlone: type !== LIST_BOX,
    };
  }

  try {
    use(fieldOf);
  } finally {
    if (opened) {
      api.PDFiumExt_ExitFormFillEnvironment(opened.form);
      api.PDFiumExt_CloseFormFillInfo(opened.info);
    }
  }
}

function chosenLabel(pdfium: Pdfium, form: number, widget: number): string {
  const { api } = pdfium;
  const count = Math.min(MAX_OPTIONS, api.FPDFAnnot_GetOptionCount(form, widget));
  for (let index = 0; index < count; index++) {
    if (!api.FPDFAnnot_IsOptionSelected(form, widget, index)) continue;
    return pdfium.text((buffer, length) => api.FPDFAnnot_GetOptionLabel(form, widget, index, buffer, length));
  }
  return '';
}

/**
 * The default values by object number. PDFium has no call for that of a widget's parent, but a copy that it saves has
 * every object uncompressed and in one spelling.
 */
function readDefaults(pdfium: Pdfium, document: number): Map<number, string> {
  const { api } = pdfium;
  const writer = api.PDFiumExt_OpenFileWriter();
  api.FPDF_SaveAsCopy(document, writer, DECRYPTED);
  const size = api.PDFiumExt_GetFileWriterSize(writer);
  const copy = pdfium.collect(size, (buffer) => api.PDFiumExt_GetFileWriterData(writer, buffer, size));
  api.PDFiumExt_CloseFileWriter(writer);

  const defaults = new Map<number, string>();
  for (const object of copy.toString('latin1').split('\r\nendobj\r\n')) {
    const head = object.slice(0, 4096);
    const [number, value] = [
      /(\d{1,9}) 0 obj\r\n<</.exec(head),
      /\/DV(?:\(((?:\\.|[^\\)])*)\)|<([\dA-F]*)>)/s.exec(head),
    ];
    if (number && value) defaults.set(Number(number[1]), decodeString(value[1], value[2]));
  }
  return defaults;
}

function decodeString(literal = '', hex = ''): string {
  const unescaped = literal.replace(/\\(.)/gs, (_, sign: string) => ({ n: '\n', r: '\r' })[sign] ?? sign);
  const bytes = hex ? Buffer.from(hex, 'hex') : Buffer.from(unescaped, 'latin1');
  if (bytes[0] !== 0xfe || bytes[1] !== 0xff) return bytes.toString('latin1');
  return bytes
    .subarray(2, bytes.length & ~1)
    .swap16()
    .toString('utf16le');
}
