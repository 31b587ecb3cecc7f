import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '#settings';

/** `biomapi serve` on a data folder. It sees no variable of the developer's. */
export class Served {
  url = '';
  log = '';

  private constructor(private readonly process: ChildProcess) {}

  get pid(): number {
    return this.process.pid!;
  }

  /** Rejects with what the operator would see. */
  static start(dataFolder: string, settings: Record<string, string> = {}): Promise<Served> {
    const env = { BIOMAPI_DATA_DIR: dataFolder, PORT: '0', ...settings };
    const child = spawn(process.execPath, [join(PACKAGE_ROOT, 'bin', 'biomapi.js'), 'serve'], { env, cwd: tmpdir() });
    const served = new Served(child);
    return new Promise((resolve, reject) => {
      const read = (text: Buffer): void => {
        served.log += String(text);
        served.url ||= /ready at (\S+)/.exec(served.log)?.[1] ?? '';
        if (served.url) resolve(served);
      };
      for (const stream of [child.stdout, child.stderr]) stream.on('data', read);
      child.once('close', () => reject(new Error(served.log)));
    });
  }

  async stop(): Promise<void> {
    if (this.process.kill('SIGINT')) await once(this.process, 'exit');
  }
}
