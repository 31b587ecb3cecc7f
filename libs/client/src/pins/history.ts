import { isRecord, parseJson } from '../answers.js';
import { textOf } from './context.js';

/** As stored, newest first. Other apps read and write the same shape. */
export interface HistoryEntry {
  pin: string;
  /** The same as `pin`. */
  biompin: string;
  patient_name: string | null;
  patient_id: string | null;
  device_name?: string;
  expires_at: string | null;
  db_id: string | null;
  /** Milliseconds since 1970. */
  added_at: number;
  accessed_at: string;
}

export interface NewHistoryEntry {
  pin?: string;
  /** Another name for `pin`. */
  biomPin?: string;
  dbId?: string | null;
  patientName?: string | null;
  patientId?: string | null;
  deviceName?: string | null;
  expiresAt?: string | null;
}

export interface HistoryStorage {
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
}

export interface HistoryOptions {
  storageKey?: string;
  maxEntries?: number;
  /** The default is `localStorage`. */
  storage?: HistoryStorage;
}

/** Pruning and clearing give the entries that are kept. */
export interface PinHistory {
  /** Replaces the same PIN's entry, keeping what the new one leaves blank, and drops entries of another database. */
  add: (entry: NewHistoryEntry) => HistoryEntry;
  list: () => HistoryEntry[];
  search: (query: string) => HistoryEntry[];
  isExpired: (entryOrPin: HistoryEntry | string) => boolean;
  hasDbIdMismatch: (entryOrPin: HistoryEntry | string, dbId: string | null) => boolean;
  pruneExpired: () => HistoryEntry[];
  pruneDbIdMismatch: (dbId: string | null) => HistoryEntry[];
  clearOne: (pin: string) => HistoryEntry[];
  clearAll: () => HistoryEntry[];
}

/** The PINs that this browser has seen. Where storage is blocked or full, they last only as long as the page. */
export function create({ storageKey = 'biompin_history', maxEntries = 250, storage }: HistoryOptions = {}): PinHistory {
  // Even looking at `localStorage` throws where it is blocked.
  const store = (): HistoryStorage =>
    storage ?? (globalThis as unknown as { localStorage: HistoryStorage }).localStorage;
  let unsaved: HistoryEntry[] | null = null;

  function list(): HistoryEntry[] {
    if (unsaved) return [...unsaved];
    try {
      const stored = parseJson(store().getItem(storageKey) ?? '');
      return Array.isArray(stored) ? stored.flatMap(readEntry) : [];
    } catch {
      return [];
    }
  }

  function save(entries: HistoryEntry[]): HistoryEntry[] {
    try {
      store().setItem(storageKey, JSON.stringify(entries));
      unsaved = null;
    } catch {
      unsaved = [...entries];
    }
    return entries;
  }

  const find = (entryOrPin: HistoryEntry | string): HistoryEntry | undefined =>
    typeof entryOrPin === 'string' ? list().find(({ pin }) => pin === entryOrPin.trim()) : entryOrPin;

  const isExpired: PinHistory['isExpired'] = (entry) => Date.parse(find(entry)?.expires_at ?? '') <= Date.now();

  // An unknown id, as while the database is down, must not empty the history.
  const hasDbIdMismatch: PinHistory['hasDbIdMismatch'] = (entry, dbId) => {
    const [stored, current] = [textOf(find(entry)?.db_id), textOf(dbId)];
    return stored !== null && current !== null && stored !== current;
  };

  function add(given: NewHistoryEntry): HistoryEntry {
    const pin = textOf(given.pin) ?? textOf(given.biomPin);
    if (!pin) throw new TypeError('A history entry needs a pin.');
    const kept = list().filter((entry) => !hasDbIdMismatch(entry, given.dbId ?? null));
    const earlier = kept.find((entry) => entry.pin === pin);
    const entry: HistoryEntry = {
      pin,
      biompin: pin,
      patient_name: textOf(given.patientName) ?? earlier?.patient_name ?? null,
      patient_id: textOf(given.patientId) ?? earlier?.patient_id ?? null,
      device_name: textOf(given.deviceName) ?? earlier?.device_name,
      expires_at: textOf(given.expiresAt) ?? earlier?.expires_at ?? null,
      db_id: textOf(given.dbId) ?? earlier?.db_id ?? null,
      added_at: Date.now(),
      accessed_at: new Date().toISOString(),
    };
    save([entry, ...kept.filter((other) => other !== earlier)].slice(0, maxEntries));
    return entry;
  }

  function search(query: string): HistoryEntry[] {
    const wanted = textOf(query)?.toLowerCase() ?? '';
    return list().filter((entry) =>
      [entry.patient_name, entry.patient_id, entry.pin].some((text) => text?.toLowerCase().includes(wanted)),
    );
  }

  return {
    add,
    list,
    search,
    isExpired,
    hasDbIdMismatch,
    pruneExpired: () => save(list().filter((entry) => !isExpired(entry))),
    pruneDbIdMismatch: (dbId) => save(list().filter((entry) => !hasDbIdMismatch(entry, dbId))),
    clearOne: (pin) => save(list().filter((entry) => entry.pin !== textOf(pin))),
    clearAll: () => save([]),
  };
}

function readEntry(stored: unknown): HistoryEntry[] {
  if (!isRecord(stored)) return [];
  const pin = textOf(stored.pin) ?? textOf(stored.biompin);
  if (!pin) return [];
  return [
    {
      pin,
      biompin: pin,
      patient_name: textOf(stored.patient_name),
      patient_id: textOf(stored.patient_id),
      device_name: textOf(stored.device_name) ?? undefined,
      expires_at: textOf(stored.expires_at),
      db_id: textOf(stored.db_id),
      added_at: Number(stored.added_at) || 0,
      accessed_at: textOf(stored.accessed_at) ?? '',
    },
  ];
}
