import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { LIMITS } from '#biometry';
import type { ExportItem } from '#client';
import { isEnded, type Batch, type BatchItem, type Stage } from '../app/batch.js';
import type { Sending } from '../app/sending.js';
import { withDoubtsInNotes } from '../result/doubt-notes.js';
import { deviceLabel } from '../result/labels.js';
import { doubtSummary, VerdictBadge } from '../result/verdict.js';
import { saveFile } from '../ui/browser.js';
import { Badge, Button, Notice, Spinner } from '../ui/controls.js';
import { counted } from '../ui/format.js';
import { Icon } from '../ui/icon.js';
import { Page } from '../ui/shell.js';
import { FailureNotice, useTask } from '../ui/task.js';
import { useIncomingFiles, type Incoming } from './incoming-files.js';
import { Picker, SendingOptions } from './intake.js';
import type { ViewProps } from './view.js';

const REVIEW_MARK = ' (needs review)';
const STAGE_LABELS: Partial<Record<Stage, string>> = {
  waiting: 'Waiting',
  sending: 'Sending',
  queued: 'On the server',
  running: 'Reading',
};

function needsReview({ opened }: BatchItem): boolean {
  return opened?.result.metadata.verification.status === 'review';
}

function urgency(item: BatchItem): number {
  return [needsReview(item), item.stage === 'failed', item.stage === 'done', true].indexOf(true);
}

/** The table's columns are fixed and none is for doubts, so its file name carries the mark. */
function exportItem(item: BatchItem): ExportItem[] {
  if (!item.opened) return [];
  const name = item.file.name.slice(0, LIMITS.textCharacters - REVIEW_MARK.length);
  return [
    { json_data: withDoubtsInNotes(item.opened.result), filename: name + (needsReview(item) ? REVIEW_MARK : '') },
  ];
}

function BatchRow({ item, batch, onOpen }: { item: BatchItem; batch: Batch; onOpen: ViewProps['onOpen'] }): VNode {
  const { file, stage, opened, error } = item;
  const { data, metadata, biompin } = opened?.result ?? {};
  const about = data && [data.patient.name, data.patient.id, deviceLabel(data.biometer), biompin?.pin];
  return (
    <li>
      {opened && metadata ? (
        <button type="button" class="entry" onClick={() => onOpen(opened)}>
          <span class="entry-text">
            <b>{file.name}</b>
            <small>{[...(about ?? []), doubtSummary(opened.result)].filter(Boolean).join(' · ')}</small>
          </span>
          <VerdictBadge verification={metadata.verification} />
        </button>
      ) : (
        <div class="entry">
          <span class="entry-text">
            <b>{file.name}</b>
            <small>{error ?? STAGE_LABELS[stage]}</small>
          </span>
          {stage === 'failed' && (
            <span class="row">
              <Button label={`Retry ${file.name}`} onClick={() => batch.retry(item)}>
                Retry
              </Button>
              <Badge tone="bad">Failed</Badge>
            </span>
          )}
          {stage !== 'failed' && stage !== 'waiting' && <Spinner />}
        </div>
      )}
      <Button icon="close" kind="quiet" label={`Remove ${file.name}`} onClick={() => batch.remove([item])} />
    </li>
  );
}

export function BatchView({
  connection,
  sending,
  batch,
  onOpen,
}: ViewProps & { sending: Sending; batch: Batch }): VNode {
  const { items } = batch;
  const [passedOver, setPassedOver] = useState(0);
  const take = (incoming: Incoming): void => {
    setPassedOver(incoming.passedOver);
    batch.add(incoming.files);
  };
  const dragging = useIncomingFiles(take);
  const exporting = useTask();
  const exportZip = async (): Promise<void> => {
    const { bytes, contentType, filename } = await connection.client.export(items.flatMap(exportItem));
    saveFile(new Blob([bytes], { type: contentType }), filename);
  };

  const read = items.filter(({ stage }) => stage === 'done').length;
  const toReview = items.filter(needsReview).length;
  const failed = items.filter(({ stage }) => stage === 'failed').length;
  return (
    <Page title="Read many reports" lead="Results come in as they finish, with those that need review first.">
      <div class="card intake">
        <div class={`drop-zone ${items.length > 0 ? 'compact' : ''} ${dragging ? 'dragging' : ''}`}>
          <Icon name="stack" />
          <h2>Drop files or a folder</h2>
          <div class="row">
            <Picker kind="files" onFiles={take}>
              Choose files
            </Picker>
            <Picker kind="folder" onFiles={take}>
              Choose a folder
            </Picker>
          </div>
        </div>
        <SendingOptions sending={sending} />
      </div>
      {passedOver > 0 && <Notice tone="info">Passed over {counted(passedOver, 'file')} of other kinds.</Notice>}
      <FailureNotice failure={exporting.failure} />
      {items.length > 0 && (
        <section class="card" aria-label="Files">
          <div class="list-head">
            <p role="status">
              <b>
                {read} of {items.length} read
              </b>
              {toReview > 0 && ` · ${toReview} to review`}
              {failed > 0 && ` · ${failed} failed`}
            </p>
            <Button kind="quiet" onClick={() => batch.remove(items)}>
              Clear
            </Button>
            <Button icon="download" disabled={read === 0 || exporting.busy} onClick={() => exporting.run(exportZip)}>
              Export as ZIP
            </Button>
          </div>
          <progress aria-label="Files finished" max={items.length} value={items.filter(isEnded).length} />
          <ul class="entries">
            {[...items]
              .sort((a, b) => urgency(a) - urgency(b))
              .map((item) => (
                <BatchRow key={item.key} item={item} batch={batch} onOpen={onOpen} />
              ))}
          </ul>
        </section>
      )}
    </Page>
  );
}
