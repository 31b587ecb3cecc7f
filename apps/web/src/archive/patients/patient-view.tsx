import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PatientDetail } from '#archive-api';
import { Facts } from '../../result/result-facts.js';
import { Badge, Button, Notice } from '../../ui/controls.js';
import { counted, formatDate } from '../../ui/format.js';
import { FailureNotice, useTask } from '../../ui/task.js';
import { download, get } from '../api.js';
import { titleOf } from '../documents/document-entry.js';
import { Card, Entries } from '../parts/lists.js';
import { Loaded, useLoad } from '../parts/load.js';
import { hrefOf } from '../route.js';
import { useUser } from '../user.js';
import { EraseDialog, MergeDialog, PatientDialog } from './patient-dialogs.js';
import { Trends } from './trends.js';

function Patient({ patient, onChange }: { patient: PatientDetail; onChange: () => void }): VNode {
  const { canEdit, isAdmin } = useUser();
  const [dialog, setDialog] = useState<'edit' | 'merge' | 'erase' | null>(null);
  const exporting = useTask();
  const { id, timeline, chart } = patient;
  const waiting = timeline.filter(({ needs_review }) => needs_review).length;
  const hasValues = timeline.some(({ has_result, needs_review }) => has_result && !needs_review);
  const common = { patient, onClose: () => setDialog(null) };
  const exports = ['CSV', 'XLSX', 'FHIR'].map((format) => (
    <Button
      icon="download"
      kind="quiet"
      label={`Export ${format}`}
      onClick={() => exporting.run(() => download(`archive/patients/${id}/export?format=${format.toLowerCase()}`))}
    >
      {format}
    </Button>
  ));
  return (
    <div class="page broad">
      <div class="result-head">
        <div class="patient">
          <h1>
            <small>Patient</small>
            <bdi>{patient.name || 'No name'}</bdi>
          </h1>
          <Facts
            kind="patient-facts"
            facts={[
              ['ID', patient.clinic_id],
              ['Born', formatDate(patient.date_of_birth)],
            ]}
          />
        </div>
        <div class="row">
          {canEdit && (
            <Button icon="edit" onClick={() => setDialog('edit')}>
              Edit
            </Button>
          )}
          {isAdmin && (
            <Button icon="stack" onClick={() => setDialog('merge')}>
              Merge
            </Button>
          )}
          {isAdmin && (
            <Button icon="trash" onClick={() => setDialog('erase')}>
              Erase
            </Button>
          )}
        </div>
      </div>
      <FailureNotice failure={exporting.failure} />
      {waiting > 0 && (
        <Notice tone="doubt">Left out of the charts and exports until reviewed: {counted(waiting, 'document')}.</Notice>
      )}
      <Card title="Measurements" actions={hasValues && <span class="row tight">{exports}</span>}>
        {hasValues ? <Trends chart={chart} /> : <p class="nothing">No measurements yet.</p>}
      </Card>
      <Card title="Timeline">
        <Entries empty="No documents.">
          {timeline.map((document) => (
            <li key={document.id}>
              <a class="entry" href={hrefOf('documents', document.id)}>
                <span class="entry-text">
                  <b>{formatDate(document.created)}</b>
                  <small>{titleOf(document)}</small>
                </span>
                {document.needs_review ? (
                  <Badge tone="doubt">Needs review</Badge>
                ) : (
                  document.has_result && <Badge tone="good">Biometry</Badge>
                )}
              </a>
            </li>
          ))}
        </Entries>
      </Card>
      {dialog === 'edit' && <PatientDialog {...common} onSaved={onChange} />}
      {dialog === 'merge' && <MergeDialog {...common} />}
      {dialog === 'erase' && <EraseDialog {...common} />}
    </div>
  );
}

export function PatientView({ id }: { id: number }): VNode {
  const load = useLoad(() => get<PatientDetail>(`archive/patients/${id}`), [id]);
  return <Loaded from={load}>{(patient) => <Patient patient={patient} onChange={load.reload} />}</Loaded>;
}
