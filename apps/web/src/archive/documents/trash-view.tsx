import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../../ui/controls.js';
import { counted, formatMoment } from '../../ui/format.js';
import { Page } from '../../ui/shell.js';
import { FailureNotice, useTask } from '../../ui/task.js';
import { call, listDocuments } from '../api.js';
import { FormDialog } from '../parts/forms.js';
import { Card, Entries, Pager } from '../parts/lists.js';
import { Loaded, useLoad } from '../parts/load.js';
import { Summary, titleOf } from './document-entry.js';

export function TrashView(): VNode {
  const [page, setPage] = useState(1);
  const trash = useLoad(() => listDocuments({ page }, 'trash/'), [page]);
  // Without `documents`, it is all of them.
  const [erasing, setErasing] = useState<{ what: string; documents?: number[] } | null>(null);
  const restoring = useTask();
  const act = async (action: 'restore' | 'empty', documents?: number[]): Promise<void> => {
    await call('POST', 'trash/', { action, documents });
    if (!documents || trash.value?.results.length === 1) setPage(1);
    trash.reload();
  };
  return (
    <Page title="Trash" lead="Deleted documents wait here for a time, and are then erased." width="broad">
      <FailureNotice failure={restoring.failure} />
      <Loaded from={trash}>
        {(listing) => (
          <Card
            title={counted(listing.count, 'document')}
            actions={
              listing.count > 0 && (
                <Button onClick={() => setErasing({ what: 'Everything in the trash' })}>Empty trash</Button>
              )
            }
          >
            <Entries empty="The trash is empty.">
              {listing.results.map((document) => {
                const [what, documents] = [titleOf(document), [document.id]];
                return (
                  <li key={document.id} class="entry">
                    <Summary document={document}>
                      <small>Deleted {formatMoment(document.deleted_at ?? '')}</small>
                    </Summary>
                    <span class="row">
                      <Button label={`Restore ${what}`} onClick={() => restoring.run(() => act('restore', documents))}>
                        Restore
                      </Button>
                      <Button label={`Erase ${what}`} onClick={() => setErasing({ what, documents })}>
                        Erase
                      </Button>
                    </span>
                  </li>
                );
              })}
            </Entries>
            <Pager listing={listing} page={page} onPage={setPage} />
          </Card>
        )}
      </Loaded>
      {erasing && (
        <FormDialog
          title="Erase for good?"
          action="Erase"
          danger
          onSubmit={() => act('empty', erasing.documents)}
          onClose={() => setErasing(null)}
        >
          <p>
            <b>{erasing.what}</b> will be erased, with its notes and BiomPINs. This cannot be undone.
          </p>
        </FormDialog>
      )}
    </Page>
  );
}
