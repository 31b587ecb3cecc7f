import { useRef, useState } from 'preact/hooks';
import type { ConflictMode, UploadOutcome } from '#archive-api';
import { useLeaveGuard } from '../../ui/browser.js';
import { failureOf } from '../../ui/task.js';
import { call } from '../api.js';

/** A file that was not stored. Those that were show as tasks. */
export interface HeldBack {
  file: File;
  outcome: Exclude<UploadOutcome, { status: 'stored' }>;
}

export interface Uploads {
  waiting: number;
  heldBack: HeldBack[];
  send: (files: File[], conflict: ConflictMode) => void;
  forget: (item: HeldBack) => void;
}

async function upload(file: File, conflict: ConflictMode): Promise<UploadOutcome> {
  const form = new FormData();
  form.set('conflict', conflict);
  form.set('files', file);
  try {
    return (await call<[UploadOutcome]>('POST', 'archive/upload', form))[0];
  } catch (error) {
    return { filename: file.name, status: 'refused', message: failureOf(error).message };
  }
}

/** One file a request, one after another, so that no batch is too large and a failure costs one file. */
export function useUploads(): Uploads {
  const [waiting, setWaiting] = useState(0);
  const [heldBack, setHeldBack] = useState<HeldBack[]>([]);
  const line = useRef(Promise.resolve());
  useLeaveGuard(waiting > 0);

  const send: Uploads['send'] = (files, conflict) => {
    setWaiting((count) => count + files.length);
    for (const file of files) {
      line.current = line.current.then(async () => {
        const outcome = await upload(file, conflict);
        if (outcome.status !== 'stored') setHeldBack((items) => [...items, { file, outcome }]);
        setWaiting((count) => count - 1);
      });
    }
  };
  return { waiting, heldBack, send, forget: (item) => setHeldBack((items) => items.filter((each) => each !== item)) };
}
