import { useState } from 'preact/hooks';
import { extensionOf, formatOf, HEAD_BYTES, isNamedAsJson, maxBytesFor, MIB } from '#biometry';
import type { ProcessOptions } from '#client';
import type { Connection } from './connection.js';
import { store, stored } from './stored.js';

const KEEP_LOCAL_KEY = 'biomapi_keep_local';

export interface Sending {
  share: boolean;
  setShare: (share: boolean) => void;
  keepLocal: boolean;
  setKeepLocal: (keepLocal: boolean) => void;
  /** Whose Gemini key would be used, were the file not kept local. */
  geminiKeyOf: 'you' | 'server' | null;
  goesToGoogle: boolean;
  options: ProcessOptions;
}

export function useSending({ status, keys }: Connection): Sending {
  const [share, setShare] = useState(false);
  const [keepLocal, setKeepLocal] = useState(() => stored(KEEP_LOCAL_KEY) !== '');
  const allowsGemini = status !== null && status.engine !== 'local';
  const geminiKeyOf = !allowsGemini ? null : keys.geminiKey ? 'you' : status.gemini_configured ? 'server' : null;
  const goesToGoogle = geminiKeyOf !== null && !keepLocal;
  return {
    share,
    setShare,
    keepLocal,
    setKeepLocal: (next) => {
      store(KEEP_LOCAL_KEY, next ? 'true' : '');
      setKeepLocal(next);
    },
    geminiKeyOf,
    goesToGoogle,
    // Asked for by name, so that "stays on this server" holds even if the status is late or the server has changed.
    options: { biompin: share, engine: goesToGoogle ? undefined : 'local' },
  };
}

export async function headOf(file: File): Promise<Uint8Array> {
  return new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer());
}

/** Throws what the server would say, without sending it the file first. */
export async function checkFile(file: File): Promise<void> {
  const limit = maxBytesFor(extensionOf(file.name));
  if (file.size > limit) {
    throw new Error(`“${file.name}” is over the limit of ${limit / MIB} MiB. Save it smaller, or with fewer pages.`);
  }
  // Otherwise this would look like a server that does not answer.
  const head = await headOf(file).catch(() =>
    Promise.reject(new Error(`“${file.name}” has been moved or changed. Choose it again.`)),
  );
  try {
    if (!isNamedAsJson(file.name)) formatOf(head);
  } catch (error) {
    throw new Error(`“${file.name}” is not a kind of file that can be read. ${(error as Error).message}`, {
      cause: error,
    });
  }
}
