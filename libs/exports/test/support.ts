import { buildExport } from '#exports';
import { unzipSync } from 'fflate';
import { bytesOf, read, reportWith } from '../../biomjson/test/support.js';

export const NOW = new Date('2026-03-04T05:06:07Z');
export const STEM = 'biomapi-export-20260304-050607';
export const PIN = { pin: 'lunar-rocket-012345', expires_at: '2026-04-04T05:06:07+00:00', db_id: 'db-1' };

/** A whole result, as a client saves it. */
export function savedResult(changes: Record<string, unknown> = {}): any {
  return { ...read(reportWith(changes)), biompin: PIN };
}

export function bodyOf(results: unknown[], formats?: unknown): Uint8Array {
  return bytesOf({ responses: results.map((json_data) => ({ json_data, filename: 'saved.json' })), formats });
}

export async function filesOf(results: unknown[], formats?: string[]): Promise<Record<string, Uint8Array>> {
  return unzipSync((await buildExport('zip', bodyOf(results, formats), NOW)).bytes);
}

export function textOf(bytes: Uint8Array | undefined): string {
  return Buffer.from(bytes!).toString();
}
