// A thread of its own, because a decoder that is stuck holds the main one.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { LAST_WORDS_FD, type LastWords } from '../protocol.js';

export interface WatchdogData {
  /** The process's processor time, in seconds, at which the present step has had enough; 0 between tasks. */
  deadline: Int32Array;
  maxMemoryBytes: number;
  parentPid: number;
}

const [BUSY_CHECK_MS, IDLE_CHECK_MS] = [50, 1000];
const { deadline, maxMemoryBytes, parentPid } = workerData as WatchdogData;

function end(reason?: LastWords): void {
  try {
    if (reason) writeSync(LAST_WORDS_FD, reason);
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}

for (;;) {
  const limit = Atomics.load(deadline, 0);
  if (process.ppid !== parentPid) end();
  if (limit > 0) {
    const { user, system } = process.cpuUsage();
    if (process.memoryUsage.rss() > maxMemoryBytes) end('memory');
    if ((user + system) / 1e6 > limit) end('time');
  }
  Atomics.wait(deadline, 0, limit, limit > 0 ? BUSY_CHECK_MS : IDLE_CHECK_MS);
}
