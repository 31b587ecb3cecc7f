import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Measurements } from '#biometry';
import { PACKAGE_ROOT } from '#settings';

export interface TestFile {
  name: string;
  bytes: Uint8Array;
}

export function sample(name: string): TestFile & { truth: Measurements } {
  const read = (file: string): Buffer => readFileSync(join(PACKAGE_ROOT, 'samples', file));
  return {
    name,
    bytes: read(name),
    truth: JSON.parse(String(read(name.replace(/\.\w+$/, '.truth.json')))) as Measurements,
  };
}

export function jsonFile(value: unknown, name = 'typed.json'): TestFile {
  return { name, bytes: Buffer.from(JSON.stringify(value)) };
}

export const TEXT_PDF = sample('iolmaster-700.pdf');
export const SMALL_PDF = sample('iolmaster-500.pdf');
export const SCAN = sample('iolmaster-500-scan.jpg');
export const TYPED = jsonFile(TEXT_PDF.truth);
