import { useCallback, useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { ServerStatus, Usage } from '#biometry';
import { BiomApiClient, BiomApiError } from '#client';
import { store, stored } from './stored.js';

const REFRESH_MS = 60_000;
const STORAGE_KEYS = { apiKey: 'biomapi_key', geminiKey: 'biomapi_gemini_key' };

export type Keys = typeof STORAGE_KEYS;

export interface Connection {
  client: BiomApiClient;
  keys: Keys;
  saveKeys: (keys: Keys) => void;
  /** The last one seen. */
  status: ServerStatus | null;
  unreachable: boolean;
  usage: Usage | null;
  needsKey: boolean;
  refresh: () => void;
}

export function clientWith(keys: Keys): BiomApiClient {
  // A person is waiting, and would rather be told of a long pause than sit through it.
  return new BiomApiClient({ baseUrl: location.origin, ...keys, maxRetryAfterSeconds: 10 });
}

export function isUnauthorized(error: unknown): boolean {
  return error instanceof BiomApiError && error.code === 'UNAUTHORIZED';
}

export function useConnection(): Connection {
  const [keys, setKeys] = useState<Keys>(() => ({
    apiKey: stored(STORAGE_KEYS.apiKey),
    geminiKey: stored(STORAGE_KEYS.geminiKey),
  }));
  const client = useMemo(() => clientWith(keys), [keys]);
  const [server, setServer] = useState<Pick<Connection, 'status' | 'unreachable'>>({
    status: null,
    unreachable: false,
  });
  const [caller, setCaller] = useState<Pick<Connection, 'usage' | 'needsKey'>>({ usage: null, needsKey: false });

  // Work that began under earlier keys still asks with the present ones.
  const latest = useRef({ client, round: 0 });
  latest.current.client = client;
  const refresh = useCallback(() => {
    const round = ++latest.current.round;
    latest.current.client.status().then(
      (status) => setServer({ status, unreachable: false }),
      (error: unknown) => setServer(({ status }) => ({ status, unreachable: !isUnauthorized(error) })),
    );
    void latest.current.client
      .usage()
      .then(
        (usage) => ({ usage, needsKey: false }),
        (error: unknown) => ({ usage: null, needsKey: isUnauthorized(error) }),
      )
      .then((answer) => round === latest.current.round && setCaller(answer));
  }, []);

  useEffect(() => {
    refresh();
    const timer = setInterval(() => document.hidden || refresh(), REFRESH_MS);
    return () => clearInterval(timer);
  }, [client]);

  const saveKeys = (next: Keys): void => {
    store(STORAGE_KEYS.apiKey, next.apiKey);
    store(STORAGE_KEYS.geminiKey, next.geminiKey);
    setKeys(next);
  };
  return { client, keys, saveKeys, ...server, ...caller, refresh };
}
