import { shortened, type Findings } from './findings.js';
import { JsonNumber, JsonObject } from './json.js';
import { Invalid, isBlank, looseName, type Convert } from './values.js';

type Entry = [key: string, value: unknown];

/** One object of a document. Finds keys however they are spelt, and reports each fault under the field's path. */
export class Section {
  private readonly entries = new Map<string, Entry[]>();
  private readonly asked = new Set<string>();

  private constructor(
    entries: Entry[],
    readonly path: string,
    private readonly findings: Findings,
  ) {
    for (const entry of entries) {
      const name = looseName(entry[0]);
      if (!this.entries.get(name)?.push(entry)) this.entries.set(name, [entry]);
    }
  }

  /** Null when the value is absent, or is no object, which is reported. */
  static of(value: unknown, path: string, findings: Findings): Section | null {
    if (value instanceof JsonObject) return new Section(value.entries, path, findings);
    if (isPlainObject(value)) return new Section(Object.entries(value), path, findings);
    if (isBlank(value)) return null;
    findings.misshapen = true;
    findings.reject(path, 'must be an object, in { }.');
    return null;
  }

  /** The whole document, which must be an object. `expected` says what to send instead. */
  static root(value: unknown, findings: Findings, expected: string): Section {
    if (!(value instanceof JsonObject)) findings.reject('The JSON', `must be ${expected}.`);
    findings.throwIfRejected();
    return new Section((value as JsonObject).entries, '', findings);
  }

  has(key: string): boolean {
    return this.entries.has(looseName(key));
  }

  pathOf(key: string): string {
    return this.path ? `${this.path}.${key}` : key;
  }

  reject(key: string, message: string): void {
    this.findings.reject(this.pathOf(key), message);
  }

  /** Marks keys as known, though nothing is taken from them. */
  skip(...keys: string[]): void {
    for (const key of keys) this.asked.add(looseName(key));
  }

  /** The value as it was written. `formerKeys` are what older results called it. */
  raw(key: string, ...formerKeys: string[]): unknown {
    this.skip(key, ...formerKeys);
    const [first, ...repeats] = [key, ...formerKeys].flatMap((name) => this.entries.get(looseName(name)) ?? []);
    if (repeats.length === 0) return first?.[1];
    const written = spelling(first?.[1]);
    if (repeats.every(([, value]) => spelling(value) === written)) return first?.[1];
    this.reject(key, 'is given more than once, with different values. Keep the right one.');
    return undefined;
  }

  /** Null when the value is absent or blank, or invalid, which is reported. */
  read<Value>(key: string, convert: Convert<Value>, ...formerKeys: string[]): Value | null {
    const written = this.raw(key, ...formerKeys);
    const value = isBlank(written) ? null : convert(written);
    if (!(value instanceof Invalid)) return value;
    this.reject(key, value.message);
    return null;
  }

  child(key: string): Section | null {
    return Section.of(this.raw(key), this.pathOf(key), this.findings);
  }

  /** Reads an object that may be absent as an empty one, then notes the keys that `read` did not ask for. */
  within<Value>(key: string, read: (section: Section) => Value): Value {
    const section = this.child(key) ?? new Section([], this.pathOf(key), this.findings);
    const value = read(section);
    section.noteUnknownKeys();
    return value;
  }

  noteUnknownKeys(): void {
    for (const [name, [entry]] of this.entries) {
      if (entry && !this.asked.has(name)) this.findings.noteUnknownKey(this.pathOf(shortened(entry[0])));
    }
  }
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  return [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null);
}

/** Unlike `JSON.stringify`, tells apart long numbers, and objects that differ only in a repeated key. */
function spelling(value: unknown): string | undefined {
  return JSON.stringify(value, function (this: Record<string, unknown>, key, item: unknown) {
    const original = this[key];
    return original instanceof JsonObject ? original.entries : (unsafeDigits(original) ?? item);
  });
}

function unsafeDigits(value: unknown): string | null {
  return value instanceof JsonNumber && /^\d+$/.test(value.text) ? value.text : null;
}
