import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { differs, draftOf } from '../edit/draft.js';
import { useLeaveGuard } from '../ui/browser.js';
import { Shell } from '../ui/shell.js';
import { BatchView } from '../views/batch-view.js';
import { HistoryView } from '../views/history-view.js';
import { ResultView } from '../views/result-view.js';
import { RetrieveView } from '../views/retrieve-view.js';
import { TranscribeView } from '../views/transcribe-view.js';
import { UploadView } from '../views/upload-view.js';
import { isEnded, useBatch } from './batch.js';
import { useConnection } from './connection.js';
import { TABS, takePinLink, useView, type View } from './navigation.js';
import type { Opened } from './opened.js';
import { markOutdated, pins } from './pin-history.js';
import { useSending } from './sending.js';
import { StatusBar } from './status-bar.js';
import '../views/views.css';

function Help(): VNode {
  return (
    <nav class="help" aria-label="Help">
      <a href="/docs/" target="_blank">
        Manual
      </a>
      <a href="/apidocs" target="_blank">
        API
      </a>
    </nav>
  );
}

export function App(): VNode {
  const [pinLink, setPinLink] = useState(takePinLink);
  const [asked, goTo] = useView();
  const connection = useConnection();
  const sending = useSending(connection);
  const batch = useBatch(connection.client, sending.options, connection.refresh);
  const [opened, setOpened] = useState<Opened | null>(null);
  // Kept here, so that a look at another view loses no typing.
  const [draft, setDraft] = useState(() => draftOf());
  useLeaveGuard(differs(draft, draftOf()) || !batch.items.every(isEnded));

  const view: View = asked === 'result' && !opened ? 'upload' : asked;
  const dbId = connection.status?.db_id ?? null;
  useEffect(() => {
    pins.pruneExpired();
    pins.pruneDbIdMismatch(dbId);
    markOutdated(null);
  }, [dbId]);
  // Never the patient: a title ends up in the browser's history.
  useEffect(() => void (document.title = `${TABS.find(({ id }) => id === view)?.label ?? 'Result'} · BiomAPI`), [view]);

  const show = (next: Opened): void => {
    setOpened(next);
    goTo('result');
  };
  const replace = (next: Opened): void => {
    setOpened((current) => (current?.id === next.id ? next : current));
    batch.replace(next);
  };
  const startBatch = (files: File[]): void => {
    batch.add(files);
    goTo('batch');
  };
  const inBatch = batch.items.some((item) => item.opened && item.opened.id === opened?.id);
  const common = { connection, onOpen: show };

  return (
    <Shell
      items={TABS}
      current={view}
      onNavigate={goTo}
      aside={<Help />}
      footer={<StatusBar connection={connection} />}
    >
      {view === 'upload' && <UploadView {...common} sending={sending} onMany={startBatch} />}
      {view === 'batch' && <BatchView {...common} sending={sending} batch={batch} />}
      {view === 'biompin' && <RetrieveView {...common} link={pinLink} onLinkTried={() => setPinLink(null)} />}
      {view === 'transcribe' && <TranscribeView {...common} draft={draft} onChange={setDraft} />}
      {view === 'history' && <HistoryView {...common} />}
      {view === 'result' && opened && (
        <ResultView
          key={opened.id}
          connection={connection}
          opened={opened}
          onChange={replace}
          onBack={inBatch ? () => goTo('batch') : undefined}
        />
      )}
    </Shell>
  );
}
