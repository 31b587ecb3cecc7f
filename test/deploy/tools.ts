import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '#settings';

/** For `skipIf`. Says what is skipped, and with TEST_REQUIRE_TOOLS set fails instead. */
export function lacks(...tools: string[]): boolean {
  const missing = tools
    .filter((tool) => spawnSync('sh', ['-c', 'command -v "$1"', 'sh', tool]).status !== 0)
    .join(', ');
  if (!missing) return false;
  if (process.env.TEST_REQUIRE_TOOLS) throw new Error(`TEST_REQUIRE_TOOLS is set, but there is no ${missing}.`);
  // Vitest hides the console of a file whose tests are all skipped.
  process.stderr.write(`SKIPPED: the tests that need ${missing}.\n`);
  return true;
}

export function projectFile(path: string): string {
  return readFileSync(join(PACKAGE_ROOT, path), 'utf8');
}
