import { execFile, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { PACKAGE_ROOT } from '#settings';
import { EXIT } from '../../apps/cli/src/exit-codes.js';
import { scratchFolder } from '../support/stores.js';
import type { Example } from './documents.js';

const DOCUMENTED_URL = 'http://127.0.0.1:8000';
const TIMEOUT_MS = 100_000;
const NEEDS_MORE =
  /https?:\/\/|\blocalhost\b|127\.0\.0\.1|\b(npm|docker|kubectl|sudo) |biomapi(\.js)? (serve|try-gemini)/;

export const hasShell = spawnSync('bash', ['-c', 'command -v curl']).status === 0;

/** Stand-ins on the PATH, which make a failure show as one. */
const COMMANDS = {
  biomapi: `node "$PACKAGE/bin/biomapi.js" "$@" || { code=$?; [ $code = ${EXIT.needsReview} ] || exit $code; }`,
  curl: 'PATH="${PATH#*:}" exec curl -q --silent --show-error --fail "$@"',
  npx: '[ "$1" = biomapi ] && exec "$@"',
};

/** Runs one page's examples in order, in one shell, in a folder that holds only the samples and the package. */
export async function runExamples(examples: Example[], serverUrl: string): Promise<void> {
  for (const { code } of examples) {
    if (NEEDS_MORE.test(code.replaceAll(DOCUMENTED_URL, ''))) {
      throw new Error(`This needs more than the test's server, so add not-run to its fence:\n${code}`);
    }
  }
  const home = scratchFolder();
  const [bin, folder] = [join(home, 'bin'), join(home, 'work')];
  for (const path of [bin, join(folder, 'node_modules')]) mkdirSync(path, { recursive: true });
  cpSync(join(PACKAGE_ROOT, 'samples'), join(folder, 'samples'), { recursive: true });
  symlinkSync(PACKAGE_ROOT, join(folder, 'node_modules', 'biomapi-self-hosted'));
  for (const [name, body] of Object.entries(COMMANDS))
    writeFileSync(join(bin, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });

  const steps = examples.map(({ language, code: documented }, index) => {
    const code = documented.replaceAll(DOCUMENTED_URL, serverUrl);
    const [marker, module] = [`echo '--- example ${index + 1}' >&2`, join(folder, `example-${index + 1}.mjs`)];
    if (language === 'sh') return `${marker}\n${code}`;
    writeFileSync(module, code);
    return `${marker}\nnode '${module}'`;
  });
  writeFileSync(join(home, 'examples.sh'), [`trap 'echo "Failed: $BASH_COMMAND" >&2' ERR`, ...steps, ''].join('\n'));

  const env = {
    PATH: [bin, dirname(process.execPath), process.env.PATH].join(':'),
    HOME: home,
    PACKAGE: PACKAGE_ROOT,
    BIOMAPI_URL: serverUrl,
  };
  const options = { cwd: folder, env, timeout: TIMEOUT_MS, maxBuffer: Infinity };
  // With inherit_errexit a failure inside $(…) counts too; the bash of macOS lacks it.
  const run = promisify(execFile)(
    'bash',
    ['-c', 'shopt -s inherit_errexit 2>/dev/null; set -eo pipefail; . ~/examples.sh'],
    options,
  );
  run.child.stdin?.end();
  await run.finally(() => rmSync(home, { recursive: true }));
}
