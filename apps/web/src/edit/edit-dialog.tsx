import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { BiomResult, FieldPath, Measurements } from '#biometry';
import { useLeaveGuard } from '../ui/browser.js';
import { Button } from '../ui/controls.js';
import { Dialog } from '../ui/dialog.js';
import { FailureNotice, useTask } from '../ui/task.js';
import { BiometryForm } from './biometry-form.js';
import { differs, draftOf } from './draft.js';

interface EditDialogProps {
  result: BiomResult;
  /** The dialog closes when this resolves, and shows the error when it rejects. */
  onSave: (values: Measurements) => Promise<void>;
  onClose: () => void;
  /** With this, the dialog leaves a page viewer on its right in view, and tells it which number is being edited. */
  onPoint?: (path: FieldPath) => void;
  /** The number that has the focus at first. */
  startAt?: FieldPath;
  /** Stands beside the buttons. */
  children?: ComponentChildren;
}

export function EditDialog({ result, onSave, onClose, onPoint, startAt, children }: EditDialogProps): VNode {
  const original = useMemo(() => draftOf(result), []);
  const [draft, setDraft] = useState(original);
  const [askingToDiscard, setAskingToDiscard] = useState(false);
  const saving = useTask();
  const changed = differs(draft, original);
  useLeaveGuard(changed);

  const close = (): void => {
    if (saving.busy) return;
    if (changed) setAskingToDiscard(true);
    else onClose();
  };
  const untouched = Object.entries(result.metadata.verification.fields).filter(
    ([path]) => draft[path as FieldPath] === original[path as FieldPath],
  );
  return (
    <Dialog title="Edit result" size={onPoint ? 'beside' : 'wide'} onClose={close}>
      <BiometryForm
        draft={draft}
        checks={Object.fromEntries(untouched)}
        onPoint={onPoint}
        startAt={startAt}
        onChange={setDraft}
        onSubmit={(values) => changed && saving.run(() => onSave(values).then(onClose))}
      >
        <FailureNotice failure={saving.failure} />
        {children}
        <div class="row">
          <Button onClick={close}>Cancel</Button>
          <Button kind="primary" submit disabled={!changed || saving.busy}>
            Save changes
          </Button>
        </div>
      </BiometryForm>
      {askingToDiscard && (
        <Dialog title="Discard your changes?" onClose={() => setAskingToDiscard(false)}>
          <div class="dialog-body">
            <p>They have not been saved.</p>
            <div class="row end">
              <Button onClick={() => setAskingToDiscard(false)}>Keep editing</Button>
              <Button kind="danger" onClick={onClose}>
                Discard
              </Button>
            </div>
          </div>
        </Dialog>
      )}
    </Dialog>
  );
}
