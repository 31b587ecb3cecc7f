import { useEffect, useRef, useState } from 'preact/hooks';
import type { BiomApiClient, ProcessOptions } from '#client';
import { failureOf } from '../ui/task.js';
import { open, type Opened } from './opened.js';
import { checkFile } from './sending.js';

// A browser gives a host six connections, and each job holds one for its long poll.
const AT_ONCE = 4;

export type Stage = 'waiting' | 'sending' | 'queued' | 'running' | 'done' | 'failed';

export interface BatchItem {
  key: number;
  file: File;
  /** What the page said when the file was added. */
  options: ProcessOptions;
  stage: Stage;
  opened?: Opened;
  error?: string;
}

export interface Batch {
  items: BatchItem[];
  add: (files: File[]) => void;
  retry: (item: BatchItem) => void;
  /** Cancels those that are under way. */
  remove: (items: BatchItem[]) => void;
  replace: (opened: Opened) => void;
}

export function isEnded({ stage }: BatchItem): boolean {
  return stage === 'done' || stage === 'failed';
}

let lastKey = 0;

export function useBatch(client: BiomApiClient, options: ProcessOptions, onEnded: () => void): Batch {
  const [items, setItems] = useState<BatchItem[]>([]);
  const running = useRef(new Map<number, AbortController>()).current;
  const change = (key: number, changes: Partial<BatchItem>): void =>
    setItems((all) => all.map((item) => (item.key === key ? { ...item, ...changes } : item)));

  const run = async ({ key, file, options: chosen }: BatchItem): Promise<void> => {
    const stop = new AbortController();
    running.set(key, stop);
    change(key, { stage: 'sending' });
    let outcome: Partial<BatchItem>;
    try {
      await checkFile(file);
      const result = await client.runJob(file, {
        biompin: chosen.biompin,
        // Keeping files on this server wins, whether it was chosen then or since.
        engine: chosen.engine ?? options.engine,
        signal: stop.signal,
        onStatus: (stage) => (stage === 'queued' || stage === 'running') && change(key, { stage }),
      });
      outcome = { stage: 'done', opened: open(result, file) };
    } catch (error) {
      outcome = { stage: 'failed', error: failureOf(error).message };
    }
    running.delete(key);
    change(key, outcome);
    onEnded();
  };

  useEffect(() => {
    const waiting = items.filter(({ key, stage }) => stage === 'waiting' && !running.has(key));
    for (const item of waiting.slice(0, AT_ONCE - running.size)) void run(item);
  }, [items]);

  return {
    items,
    add: (files) => {
      const added = files.map((file): BatchItem => ({ key: ++lastKey, file, options, stage: 'waiting' }));
      setItems((all) => [...all, ...added]);
    },
    retry: ({ key }) => change(key, { stage: 'waiting', options, error: undefined }),
    remove: (removed) => {
      const keys = new Set(removed.map(({ key }) => key));
      for (const key of keys) running.get(key)?.abort();
      setItems((all) => all.filter(({ key }) => !keys.has(key)));
    },
    replace: (opened) =>
      setItems((all) => all.map((item) => (item.opened?.id === opened.id ? { ...item, opened } : item))),
  };
}
