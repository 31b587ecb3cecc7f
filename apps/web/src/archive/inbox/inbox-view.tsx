import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Task } from '#archive-api';
import { Button } from '../../ui/controls.js';
import { Page } from '../../ui/shell.js';
import { FailureNotice, useTask } from '../../ui/task.js';
import { listDocuments } from '../api.js';
import { DocumentEntry } from '../documents/document-entry.js';
import { Card, Entries } from '../parts/lists.js';
import { Loaded, useLoad } from '../parts/load.js';
import { useUser } from '../user.js';
import { dismiss, hasFailed, isOpen, TaskEntry, useTasks } from './tasks.js';
import { UploadCard } from './upload-card.js';
import type { Uploads } from './uploads.js';

const SHOWN = { tasks: 5, documents: 10 };

const urgencyOf = (task: Task): number => (task.status === 'STARTED' ? 3 : hasFailed(task) ? 2 : isOpen(task) ? 1 : 0);

export function InboxView({ uploads }: { uploads: Uploads }): VNode {
  const { canEdit } = useUser();
  const recent = useLoad(() => listDocuments({ ordering: '-added', page_size: SHOWN.documents }), []);
  const tasks = useTasks({ acknowledged: false }, recent.reload);
  const [showsAll, setShowsAll] = useState(false);
  const dismissing = useTask();
  const isSending = uploads.waiting > 0;
  useEffect(() => void (tasks.value && tasks.reload()), [isSending]);

  const listed = (tasks.value ?? []).toSorted((a, b) => urgencyOf(b) - urgencyOf(a));
  const done = listed.filter((task) => urgencyOf(task) === 0);
  const actions = (
    <>
      {listed.length > SHOWN.tasks && (
        <Button kind="quiet" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Show fewer' : `Show all ${listed.length}`}
        </Button>
      )}
      {canEdit && done.length > 0 && (
        <Button kind="quiet" onClick={() => dismissing.run(() => dismiss(done).then(tasks.reload))}>
          Dismiss finished
        </Button>
      )}
    </>
  );
  return (
    <Page title="Inbox" lead="What has come in, by upload or from the watched folder." width="broad">
      {canEdit && <UploadCard uploads={uploads} />}
      <FailureNotice failure={tasks.failure ?? dismissing.failure} />
      {listed.length > 0 && (
        <Card title="Tasks" actions={actions}>
          <ul class="entries">
            {listed.slice(0, showsAll ? undefined : SHOWN.tasks).map((task) => (
              <TaskEntry key={task.id} task={task} onChange={tasks.reload} />
            ))}
          </ul>
        </Card>
      )}
      <Card title="Recent documents">
        <Loaded from={recent}>
          {({ results }) => (
            <Entries empty="No documents yet.">
              {results.map((document) => (
                <DocumentEntry key={document.id} document={document} />
              ))}
            </Entries>
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
