import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ConflictMode } from '#archive-api';
import { Button, Notice, Spinner } from '../../ui/controls.js';
import { counted } from '../../ui/format.js';
import { useIncomingFiles, type Incoming } from '../../views/incoming-files.js';
import { Picker } from '../../views/intake.js';
import { Select } from '../parts/forms.js';
import { hrefOf } from '../route.js';
import type { HeldBack, Uploads } from './uploads.js';

const CONFLICT_NAMES: Record<ConflictMode, string> = { ask: 'Ask me', replace: 'Replace', keep_both: 'Keep both' };

function HeldBackEntry({ item, uploads }: { item: HeldBack; uploads: Uploads }): VNode {
  const { file, outcome } = item;
  const choice = (text: string, conflict?: ConflictMode): VNode => (
    <Button
      label={`${text}: ${file.name}`}
      onClick={() => {
        uploads.forget(item);
        if (conflict) uploads.send([file], conflict);
      }}
    >
      {text}
    </Button>
  );
  return (
    <li class="entry">
      <span class="entry-text">
        <b>{file.name}</b>
        {outcome.status === 'refused' ? (
          <small class="problem">Not stored. {outcome.message}</small>
        ) : (
          <small>
            Already {outcome.in_trash ? 'in the trash' : 'here'}, as{' '}
            <a href={outcome.in_trash ? hrefOf('trash') : hrefOf('documents', outcome.document)}>{outcome.title}</a>
          </small>
        )}
      </span>
      <span class="row">
        {outcome.status === 'refused'
          ? choice('Try again', 'ask')
          : (['replace', 'keep_both'] as const).map((mode) => choice(CONFLICT_NAMES[mode], mode))}
        {choice('Skip')}
      </span>
    </li>
  );
}

export function UploadCard({ uploads }: { uploads: Uploads }): VNode {
  const [conflict, setConflict] = useState<ConflictMode>('ask');
  const [passedOver, setPassedOver] = useState(0);
  const take = (incoming: Incoming): void => {
    setPassedOver(incoming.passedOver);
    uploads.send(incoming.files, conflict);
  };
  const dragging = useIncomingFiles(take);
  return (
    <section class="card upload" aria-label="Upload">
      <div class={`drop-zone compact ${dragging ? 'dragging' : ''}`}>
        <h2 class="row" aria-live="polite">
          {uploads.waiting > 0 && <Spinner />}
          {uploads.waiting > 0 ? `Sending ${counted(uploads.waiting, 'file')}…` : 'Drop PDFs and pictures here'}
        </h2>
        <Picker kind="files" onFiles={take}>
          Choose files
        </Picker>
        <Select
          label="For duplicates"
          value={conflict}
          options={Object.entries(CONFLICT_NAMES)}
          onChange={(mode) => setConflict(mode as ConflictMode)}
        />
      </div>
      {passedOver > 0 && (
        <Notice tone="doubt">Left out of the folder: {counted(passedOver, 'file')} of other types.</Notice>
      )}
      <ul class="entries" aria-live="polite">
        {uploads.heldBack.map((item) => (
          <HeldBackEntry key={item} item={item} uploads={uploads} />
        ))}
      </ul>
    </section>
  );
}
