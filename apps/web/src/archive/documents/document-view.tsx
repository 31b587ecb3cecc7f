import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { BiomPin, FieldPath } from '#biometry';
import { PinCard } from '../../result/pin-card.js';
import { Verdict } from '../../result/verdict.js';
import { Button, Notice } from '../../ui/controls.js';
import { formatDate, formatMoment } from '../../ui/format.js';
import { FailureNotice, useTask } from '../../ui/task.js';
import { call, download } from '../api.js';
import { hasFailed, isOpen, TaskEntry, useTasks } from '../inbox/tasks.js';
import { FormDialog } from '../parts/forms.js';
import { Card } from '../parts/lists.js';
import { Loaded } from '../parts/load.js';
import { patientLabel } from '../patients/patient-picker.js';
import { goTo, hrefOf } from '../route.js';
import { useUser } from '../user.js';
import { Details } from './details.js';
import { titleOf } from './document-entry.js';
import { useFiling } from './filing.js';
import { Notes } from './notes.js';
import { Original, Reasons, useDocument, Values, type OpenedDocument } from './opened-document.js';

interface Props {
  opened: OpenedDocument;
  onChange: () => void;
}

function MoveDialog({ opened, onChange, onClose }: Props & { onClose: () => void }): VNode {
  const { fields, isReady, send } = useFiling(opened, opened.result);
  return (
    <FormDialog
      title="Move to a patient"
      action="Move"
      disabled={!isReady}
      onSubmit={() => send('move').then(onChange)}
      onClose={onClose}
    >
      {fields}
    </FormDialog>
  );
}

function Document({ opened, onChange }: Props): VNode {
  const { document, result, reviewed } = opened;
  const { id, patient } = document;
  const { canEdit } = useUser();
  const [pointedAt, setPointedAt] = useState<FieldPath | null>(null);
  const [dialog, setDialog] = useState<'move' | 'delete' | null>(null);
  const [shared, setShared] = useState<(BiomPin & { link: string }) | null>(null);
  const tasks = useTasks({ document: id }, onChange);
  const acting = useTask();
  const [latest] = tasks.value ?? [];
  const warnings = result?.metadata.verification.warnings ?? [];
  const isWaiting = document.review_reasons.length > 0;

  const share = async (): Promise<void> =>
    setShared(await call<typeof shared>('POST', `archive/documents/${id}/share`));
  const rerun = (): Promise<void> => call('POST', `archive/documents/${id}/rerun`).then(tasks.reload);
  const remove = (): Promise<void> => call('DELETE', `documents/${id}/`).then(() => goTo('trash'));
  return (
    <div class={`result-view with-page ${result ? '' : 'without-values'}`}>
      <div class="result-head">
        <div class="page-head">
          <h1>{titleOf(document)}</h1>
          <p>
            {formatDate(document.created)} ·{' '}
            {patient ? <a href={hrefOf('patients', patient.id)}>{patientLabel(patient)}</a> : 'No patient'}
          </p>
        </div>
        <div class="row">
          <Button icon="download" onClick={() => acting.run(() => download(`documents/${id}/download/`))}>
            Download
          </Button>
          {canEdit && (
            <>
              <Button icon="folder" onClick={() => setDialog('move')}>
                Move
              </Button>
              <Button icon="rotate" onClick={() => acting.run(rerun)}>
                Rerun
              </Button>
              <Button icon="trash" onClick={() => setDialog('delete')}>
                Delete
              </Button>
              <Button icon="edit" kind={isWaiting ? 'primary' : undefined} onClick={() => goTo('review', id)}>
                {isWaiting ? 'Review' : result ? 'Correct' : 'Add values'}
              </Button>
              {result && !isWaiting && !shared && (
                <Button icon="share" kind="primary" onClick={() => acting.run(share)}>
                  Share
                </Button>
              )}
            </>
          )}
        </div>
      </div>
      <div class="result-main">
        <FailureNotice failure={acting.failure} />
        {latest &&
          (isOpen(latest) || (!latest.acknowledged && (hasFailed(latest) || latest.type === 'manual_task'))) && (
            <Card title="Reading">
              <ul class="entries">
                <TaskEntry task={latest} onChange={tasks.reload} />
              </ul>
            </Card>
          )}
        {shared && <PinCard biompin={shared} link={shared.link} />}
        {isWaiting && (
          <Notice tone="doubt">
            <Reasons document={document} />
          </Notice>
        )}
        {reviewed && (
          <Notice tone="good">
            <strong>Reviewed</strong> by {reviewed.by}, {formatMoment(reviewed.at)}.
          </Notice>
        )}
        {result && !reviewed && (!isWaiting || result.metadata.verification.status === 'review') && (
          <Verdict result={result} />
        )}
        {reviewed && warnings.length > 0 && (
          <Notice tone="doubt">
            {warnings.map(({ message }) => (
              <p>{message}</p>
            ))}
          </Notice>
        )}
        {result && <Values result={result} pointedAt={pointedAt} onPoint={setPointedAt} />}
        <Details document={document} onChange={onChange} />
        <Notes document={document} onChange={onChange} />
      </div>
      <Original opened={opened} result={result} pointedAt={pointedAt} onPoint={setPointedAt} />
      {dialog === 'move' && <MoveDialog opened={opened} onChange={onChange} onClose={() => setDialog(null)} />}
      {dialog === 'delete' && (
        <FormDialog
          title="Delete this document?"
          action="Move to trash"
          danger
          onSubmit={remove}
          onClose={() => setDialog(null)}
        >
          <p>It leaves searches, charts and exports. You can restore it from the trash.</p>
        </FormDialog>
      )}
    </div>
  );
}

export function DocumentView({ id }: { id: number }): VNode {
  const load = useDocument(id);
  return <Loaded from={load}>{(opened) => <Document opened={opened} onChange={load.reload} />}</Loaded>;
}
