import { BiomError } from '#biometry';
import { printParseErrorCode, visit, type ParseErrorCode } from 'jsonc-parser';
import { decodeText } from './encoding.js';

/** An object as it was written: `JSON.parse` would silently keep the last of two values for one key. */
export class JsonObject {
  constructor(readonly entries: [key: string, value: unknown][] = []) {}

  toJSON(): Record<string, unknown> {
    return Object.fromEntries(this.entries);
  }
}

/** A number that would not print as it was written, such as an id of twenty digits. */
export class JsonNumber {
  constructor(readonly text: string) {}

  toJSON(): number {
    return Number(this.text);
  }
}

export type JsonContainer = JsonObject | unknown[];

export interface JsonOptions {
  depth: number;
  /**
   * Called as each value starts, with the objects and lists around it, outermost first, and the length of its key
   * and text. May throw, to stop early.
   */
  onValue?: (around: readonly JsonContainer[], characters: number) => void;
  /** Called as an object in a list ends. What it returns takes the object's place. */
  reviveItem?: (item: JsonObject, around: readonly JsonContainer[]) => unknown;
}

/** Comments and trailing commas, which hand editing leaves behind, are accepted. */
export function parseJson(bytes: Uint8Array, options: JsonOptions): unknown {
  const text = decodeText(bytes);
  if (!text.trim()) throw new BiomError('EMPTY_FILE', 'The JSON is empty. Send a saved result.');
  const open: JsonContainer[] = [];
  let root: unknown;
  let key = '';

  const add = (value: unknown): void => {
    const parent = open.at(-1);
    const written = value instanceof JsonNumber ? value.text : typeof value === 'string' ? value : '';
    options.onValue?.(open, written.length + (parent instanceof JsonObject ? key.length : 0));
    if (parent instanceof JsonObject) parent.entries.push([key, value]);
    else if (parent) parent.push(value);
    else root = value;
  };
  const begin = (container: JsonContainer): void => {
    add(container);
    if (open.push(container) > options.depth) {
      throw new BiomError(
        'JSON_TOO_DEEP',
        `The JSON is nested over ${options.depth} levels deep. Send a saved result.`,
      );
    }
  };
  const endObject = (): void => {
    const [item, parent] = [open.pop() as JsonObject, open.at(-1)];
    if (options.reviveItem && Array.isArray(parent)) parent[parent.length - 1] = options.reviveItem(item, open);
  };

  visit(
    text,
    {
      onObjectBegin: () => begin(new JsonObject()),
      onArrayBegin: () => begin([]),
      onObjectEnd: endObject,
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (name) => void (key = name),
      onLiteralValue: (value: unknown, offset, length) => {
        const written = typeof value === 'number' ? text.slice(offset, offset + length) : null;
        add(written === null || written === String(value) ? value : new JsonNumber(written));
      },
      onError: (code, offset, _length, line, column) => {
        const cause = causeOf(code, text, offset);
        throw new BiomError(
          'INVALID_JSON',
          `This is not valid JSON at line ${line + 1}, column ${column + 1}: ${cause}`,
        );
      },
    },
    { allowTrailingComma: true },
  );
  return root;
}

function causeOf(code: ParseErrorCode, text: string, offset: number): string {
  const before = text.slice(Math.max(0, offset - 2), offset);
  const here = text.charAt(offset);
  if (here === '') return 'it ends too soon. Save or send the whole file again.';
  if (/^(?:NaN|-?Inf|None)/.test(text.slice(offset, offset + 4))) return 'write null for a missing value.';
  if (here === '`') return 'remove the ``` lines around it.';
  if (/[“”„‘’']/.test(here)) return 'use straight double quotes (").';
  if (/\d/.test(here) && /\d,$/.test(before)) return 'write a decimal point, or put the number in quotes.';
  if (/\d/.test(here) && before.endsWith('0')) return 'put a number with leading zeros in quotes.';
  const words = printParseErrorCode(code).replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
  return `${words.toLowerCase()}. Correct it, and send it again.`;
}
