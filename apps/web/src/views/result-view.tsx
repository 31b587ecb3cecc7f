import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { getNumber, resultFileName, setNumber, type FieldPath, type Measurements } from '#biometry';
import { pinContext } from '#client';
import type { Connection } from '../app/connection.js';
import { edit, share, type Opened } from '../app/opened.js';
import { isOutdated } from '../app/pin-history.js';
import { EditDialog } from '../edit/edit-dialog.js';
import { CalculatorCard } from '../result/calculator-card.js';
import { withDoubtsInNotes } from '../result/doubt-notes.js';
import { vouchedFor } from '../result/doubts.js';
import { slotOf } from '../result/labels.js';
import { PinCard } from '../result/pin-card.js';
import { MetadataList, PatientHeading } from '../result/result-facts.js';
import { ResultTable } from '../result/result-table.js';
import { Verdict } from '../result/verdict.js';
import { saveFile } from '../ui/browser.js';
import { Button, Notice } from '../ui/controls.js';
import { Tabs } from '../ui/tabs.js';
import { FailureNotice, useTask } from '../ui/task.js';
import { LazyPageViewer } from '../viewer/lazy-page-viewer.js';
import './result-view.css';

interface ResultViewProps {
  connection: Connection;
  opened: Opened;
  onChange: (opened: Opened) => void;
  /** Given for a result of the batch. */
  onBack?: () => void;
}

export function ResultView({ connection, opened, onChange, onBack }: ResultViewProps): VNode {
  const { result, file, evidence, settled } = opened;
  const { biompin } = result;
  const [pointedAt, setPointedAt] = useState<FieldPath | null>(null);
  const [editing, setEditing] = useState<{ startAt?: FieldPath } | null>(null);
  const task = useTask();
  const link = biompin && pinContext.buildUrl(biompin.pin);

  // A PIN that has opened is safe to reload, and the address must never name one that holds other values.
  useLayoutEffect(() => {
    const sync = (): void => {
      const isHere = location.pathname !== '/' || location.hash === '#result';
      if (isHere) history.replaceState(null, '', opened.retrieved && link ? link : '/#result');
    };
    sync();
    addEventListener('popstate', sync);
    return () => removeEventListener('popstate', sync);
  }, [link]);

  const apply = (change: Promise<Opened>): Promise<void> => change.then(onChange).finally(connection.refresh);
  const save = (values: Measurements): Promise<void> => apply(edit(connection.client, opened, values));
  const settle = (path: FieldPath, value: number | null): void => {
    const { eye, field } = slotOf(path);
    if (task.busy) return;
    if (value === getNumber(result, eye, field)) {
      return onChange({ ...opened, result: vouchedFor(result, path), settled: [...settled, path] });
    }
    const values = structuredClone(result);
    setNumber(values, eye, field, value);
    task.run(() => save(values));
  };
  const download = (): void => {
    const json = JSON.stringify(withDoubtsInNotes(result), null, 2);
    saveFile(new Blob([json], { type: 'application/json' }), resultFileName(result, new Date()));
  };

  const values = (
    <>
      <ResultTable
        result={result}
        pointedAt={pointedAt}
        onPoint={file ? setPointedAt : undefined}
        onSettle={settle}
        onType={(startAt) => setEditing({ startAt })}
        settled={settled}
        busy={task.busy}
      />
      {result.extra_data?.notes && (
        <p class="result-notes">
          <b>Notes</b> {result.extra_data.notes}
        </p>
      )}
    </>
  );
  return (
    <div class={`result-view ${file ? 'with-page' : ''}`}>
      <div class="result-head">
        <PatientHeading result={result} />
        <div class="row actions">
          {onBack && (
            <Button icon="left" kind="quiet" onClick={onBack}>
              Back to batch
            </Button>
          )}
          <Button icon="edit" disabled={task.busy} onClick={() => setEditing({})}>
            Edit
          </Button>
          <Button icon="download" label="Download JSON" disabled={task.busy} onClick={download}>
            JSON
          </Button>
          <Button icon="print" onClick={() => print()}>
            Print
          </Button>
          {!biompin && (
            <Button
              icon="share"
              kind="primary"
              disabled={task.busy}
              onClick={() => task.run(() => apply(share(connection.client, opened)))}
            >
              Share
            </Button>
          )}
        </div>
      </div>
      <div class="result-main">
        <FailureNotice failure={task.failure} />
        {opened.leftPinBehind && (
          <Notice tone="info">
            The earlier BiomPIN still opens the old values.{' '}
            {biompin ? 'Pass on the new one.' : 'Share to get a new one.'}
          </Notice>
        )}
        {biompin && isOutdated(biompin.pin) && (
          <Notice tone="doubt">
            These are the old values: they were edited in this browser after they were shared.
          </Notice>
        )}
        {biompin && <PinCard biompin={biompin} link={location.origin + link} />}
        <Verdict result={result} />
        <div class="card">
          <Tabs label="Result" panels={{ Values: values, Metadata: <MetadataList result={result} /> }} />
        </div>
        <CalculatorCard result={result} template={connection.status?.calculator_url ?? null} />
      </div>
      {file && (
        <div class="result-page">
          <LazyPageViewer
            file={file}
            result={result}
            evidence={evidence}
            pointedAt={pointedAt}
            onPoint={setPointedAt}
          />
        </div>
      )}
      {editing && (
        <EditDialog
          result={result}
          onSave={save}
          onPoint={file ? setPointedAt : undefined}
          startAt={editing.startAt}
          onClose={() => setEditing(null)}
        >
          <p class="muted">Saving makes a new result{biompin && ', which the present BiomPIN will not open'}.</p>
        </EditDialog>
      )}
    </div>
  );
}
