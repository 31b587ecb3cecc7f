import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';
import { PACKAGE_ROOT } from '#settings';

it('can still exit when whoever read its log has gone', async () => {
  const script = `import { log } from '#service'; for (const line of 'abc') log.info(line); process.exit(0);`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script], { cwd: PACKAGE_ROOT });
  onTestFinished(() => void child.kill('SIGKILL'));
  child.stdout.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
});
