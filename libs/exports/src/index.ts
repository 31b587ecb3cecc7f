import type { ExportFile, ExportKind } from './export-file.js';

export type { ExportFile, ExportKind } from './export-file.js';
export { ExportRunner } from './runner.js';

/**
 * Turns the raw body of `/csv` or `/export` into its answer, on this thread. A server uses `ExportRunner` instead.
 * The writers are loaded on first use, so that importing this lib costs a server nothing.
 */
export async function buildExport(kind: ExportKind, body: Uint8Array, now: Date): Promise<ExportFile> {
  const { build } = await import('./build.js');
  return build(kind, body, now);
}
