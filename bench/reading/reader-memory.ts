import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const LIBS = fileURLToPath(new URL('../../libs/', import.meta.url));
const SAMPLE_MS = 200;

function read(pid: string, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    // It has ended since it was listed.
    return '';
  }
}

/** Samples this checkout's reading processes. The function that it gives stops that, and tells the largest in bytes. */
export function watchReaderMemory(): () => number {
  let peak = 0;
  const timer = setInterval(() => {
    for (const pid of readdirSync('/proc').filter(Number)) {
      if (!['reading/', 'pages/'].some((lib) => read(pid, 'cmdline').includes(LIBS + lib))) continue;
      peak = Math.max(peak, 1024 * Number(/^VmRSS:\s+(\d+)/m.exec(read(pid, 'status'))?.[1] ?? 0));
    }
  }, SAMPLE_MS).unref();
  return () => {
    clearInterval(timer);
    return peak;
  };
}
