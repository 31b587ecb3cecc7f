import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ArchiveDocument, Note } from '#archive-api';
import { Button } from '../../ui/controls.js';
import { formatMoment } from '../../ui/format.js';
import { call } from '../api.js';
import { Form, FormDialog } from '../parts/forms.js';
import { Card, Entries } from '../parts/lists.js';
import { useUser } from '../user.js';

export function Notes({ document, onChange }: { document: ArchiveDocument; onChange: () => void }): VNode {
  const { canEdit } = useUser();
  const [deleting, setDeleting] = useState<Note | null>(null);
  const path = `documents/${document.id}/notes/`;
  return (
    <Card title="Notes">
      <Entries empty="No notes.">
        {document.notes.map((note) => (
          <li key={note.id}>
            <span class="entry">
              <span class="entry-text">
                <span class="note">{note.note}</span>
                <small>
                  {note.user.username} · {formatMoment(note.created)}
                </small>
              </span>
            </span>
            {canEdit && <Button icon="trash" kind="quiet" label="Delete note" onClick={() => setDeleting(note)} />}
          </li>
        ))}
      </Entries>
      {canEdit && (
        <div class="card-body">
          <Form action="Add note" onSubmit={(entries) => call('POST', path, entries).then(onChange)}>
            <label class="field">
              New note
              <textarea name="note" rows={2} required autocomplete="off" />
            </label>
          </Form>
        </div>
      )}
      {deleting && (
        <FormDialog
          title="Delete this note?"
          action="Delete"
          danger
          onSubmit={() => call('DELETE', `${path}?id=${deleting.id}`).then(onChange)}
          onClose={() => setDeleting(null)}
        >
          <p class="note">{deleting.note}</p>
        </FormDialog>
      )}
    </Card>
  );
}
