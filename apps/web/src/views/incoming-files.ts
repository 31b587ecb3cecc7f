import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { isWantedFromFolder } from '#biometry';
import { headOf } from '../app/sending.js';

export interface Incoming {
  files: File[];
  /** Files in a folder that are no reports. */
  passedOver: number;
}

/** A file that was chosen by itself is always tried, so that it gets its own error. */
export async function fromFolder(files: File[]): Promise<Incoming> {
  const visible = files.filter(({ name }) => !name.startsWith('.'));
  const reports: File[] = [];
  for (const file of visible) if (await isWantedFromFolder(file.name, () => headOf(file))) reports.push(file);
  reports.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  return { files: reports, passedOver: visible.length - reports.length };
}

async function filesUnder(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile) return [await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle))];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[] = [];
  // A reader gives at most a hundred entries a call.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    if (entries.length === 0) return files;
    files.push(...(await Promise.all(entries.map(filesUnder))).flat());
  }
}

async function fromTransfer(transfer: DataTransfer): Promise<Incoming> {
  // The items are gone once the event has been handled.
  const items = [...transfer.items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const loose = items.flatMap(({ entry, file }) => (file && !entry?.isDirectory ? [file] : []));
  const nested = await Promise.all(
    // A folder that cannot be listed is tried as a file, and so shows as a failure.
    items.flatMap(({ entry, file }) =>
      entry?.isDirectory ? [filesUnder(entry).catch(() => void (file && loose.push(file)))] : [],
    ),
  );
  const { files, passedOver } = await fromFolder(nested.flatMap((found) => found ?? []));
  return { files: [...loose, ...files], passedOver };
}

/** Takes files that are dropped or pasted anywhere on the page. True while some are dragged over it. */
export function useIncomingFiles(onFiles: (incoming: Incoming) => void): boolean {
  const [dragging, setDragging] = useState(false);
  const latest = useRef(onFiles);
  latest.current = onFiles;
  useLayoutEffect(() => {
    const stop = new AbortController();
    const options = { signal: stop.signal };
    const take = (transfer: DataTransfer | null): void => {
      setDragging(false);
      if (transfer?.types.includes('Files')) void fromTransfer(transfer).then((incoming) => latest.current(incoming));
    };
    addEventListener('dragover', (event) => setDragging(event.dataTransfer?.types.includes('Files') ?? false), options);
    addEventListener('dragleave', (event) => event.relatedTarget ?? setDragging(false), options);
    addEventListener('drop', (event) => take(event.dataTransfer), options);
    addEventListener('paste', (event) => take(event.clipboardData), options);
    return () => stop.abort();
  }, []);
  return dragging;
}
