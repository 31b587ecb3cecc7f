import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { hasBiometry, type Measurements } from '#biometry';
import { open, sendJson } from '../app/opened.js';
import { BiometryForm } from '../edit/biometry-form.js';
import { differs, draftOf, type Draft } from '../edit/draft.js';
import { Button } from '../ui/controls.js';
import { Page } from '../ui/shell.js';
import { FailureNotice, useTask } from '../ui/task.js';
import { ShareSwitch } from './intake.js';
import { useViewSignal, type ViewProps } from './view.js';

interface TranscribeViewProps extends ViewProps {
  draft: Draft;
  onChange: (update: (draft: Draft) => Draft) => void;
}

export function TranscribeView({ connection, draft, onChange, onOpen }: TranscribeViewProps): VNode {
  const [share, setShare] = useState(false);
  const saving = useTask();
  const signal = useViewSignal();
  const clear = (): void => onChange(() => draftOf());
  const save = async (values: Measurements): Promise<void> => {
    if (!hasBiometry(values)) throw new Error('Enter at least one measurement.');
    const opened = open(await sendJson(connection.client, values, 'transcribed.json', share));
    connection.refresh();
    if (signal.aborted) return;
    clear();
    onOpen(opened);
  };
  return (
    <Page
      title="Transcribe a report"
      lead="Enter moves to the next field, and Ctrl+Enter sends. A decimal comma is fine."
      width="broad"
    >
      <div class="card">
        <BiometryForm draft={draft} onChange={onChange} onSubmit={(values) => saving.run(() => save(values))}>
          <FailureNotice failure={saving.failure} />
          <ShareSwitch checked={share} onChange={setShare} />
          <div class="row">
            <Button disabled={!differs(draft, draftOf())} onClick={clear}>
              Clear
            </Button>
            <Button kind="primary" submit disabled={saving.busy}>
              Check values
            </Button>
          </div>
        </BiometryForm>
      </div>
    </Page>
  );
}
