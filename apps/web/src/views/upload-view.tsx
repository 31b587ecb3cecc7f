import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import sidewaysUrl from '../../../../samples/eyestar-sideways.png?url';
import scanUrl from '../../../../samples/iolmaster-500-scan.jpg?url';
import pdfUrl from '../../../../samples/iolmaster-700.pdf?url';
import { open } from '../app/opened.js';
import { checkFile, type Sending } from '../app/sending.js';
import { Button, Spinner } from '../ui/controls.js';
import { Icon } from '../ui/icon.js';
import { Page } from '../ui/shell.js';
import { FailureNotice, useTask } from '../ui/task.js';
import { useIncomingFiles, type Incoming } from './incoming-files.js';
import { Picker, SendingOptions } from './intake.js';
import type { ViewProps } from './view.js';

const SAMPLES = [
  { label: 'IOLMaster 700 PDF', name: 'sample.pdf', url: pdfUrl },
  { label: 'Scanned printout', name: 'sample.jpg', url: scanUrl },
  { label: 'Sideways Eyestar', name: 'sample.png', url: sidewaysUrl },
];

async function fetchSample({ url, name }: (typeof SAMPLES)[number]): Promise<File> {
  const response = await fetch(url).catch(() => null);
  if (!response?.ok) throw new Error('The sample could not be fetched. Reload the page.');
  return new File([await response.blob()], name);
}

interface UploadViewProps extends ViewProps {
  sending: Sending;
  onMany: (files: File[]) => void;
}

export function UploadView({ connection, sending, onOpen, onMany }: UploadViewProps): VNode {
  const reading = useTask();
  const [file, setFile] = useState<File | null>(null);
  const stop = useRef<AbortController | null>(null);
  useLayoutEffect(() => () => stop.current?.abort(), []);

  const read = (source: () => File | Promise<File>): void =>
    reading.run(async () => {
      const { signal } = (stop.current = new AbortController());
      setFile(null);
      try {
        const chosen = await source();
        await checkFile(chosen);
        setFile(chosen);
        onOpen(open(await connection.client.process(chosen, { ...sending.options, signal }), chosen));
      } catch (error) {
        if (!signal.aborted) throw error;
      } finally {
        connection.refresh();
      }
    });
  const take = ({ files }: Incoming): void => {
    if (files.length > 1) onMany(files);
    else read(() => files[0] ?? Promise.reject(new Error('That folder holds no report.')));
  };
  const dragging = useIncomingFiles(take);

  return (
    <Page title="Read a biometry report" lead="Every number comes back beside its place on the page, ready to check.">
      <div class="card intake">
        {reading.busy ? (
          <div class="drop-zone busy" role="status">
            <Spinner />
            <h2>Reading {file?.name ?? 'the report'}</h2>
            <p>A scan or a photo takes a few seconds a page.</p>
            <Button onClick={() => stop.current?.abort()}>Cancel</Button>
          </div>
        ) : (
          <div class={`drop-zone ${dragging ? 'dragging' : ''}`}>
            <Icon name="upload" />
            <h2>Drop or paste a report</h2>
            <p>PDF, scan, photo, DICOM, device export or JSON</p>
            <div class="row">
              <Picker kind="files" onFiles={take}>
                Choose a file
              </Picker>
              <Picker kind="camera" onFiles={take}>
                Take a photo
              </Picker>
            </div>
          </div>
        )}
        {reading.failure && (
          <div class="intake-failure">
            <FailureNotice failure={reading.failure} />
            {file && <Button onClick={() => read(() => file)}>Try again</Button>}
          </div>
        )}
        <SendingOptions sending={sending} />
      </div>
      <div class="row samples" role="group" aria-label="Try a sample">
        <span class="muted">Try a sample</span>
        {SAMPLES.map((sample) => (
          <Button kind="quiet" disabled={reading.busy} onClick={() => read(() => fetchSample(sample))}>
            {sample.label}
          </Button>
        ))}
      </div>
    </Page>
  );
}
