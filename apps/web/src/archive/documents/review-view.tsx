import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import {
  clinicalWarnings,
  emptyMeasurements,
  getNumber,
  setNumber,
  summarise,
  type BiomResult,
  type FieldPath,
  type Measurements,
} from '#biometry';
import { EditDialog } from '../../edit/edit-dialog.js';
import { changedFields, vouchedFor, withCarriedDoubts, withVerification } from '../../result/doubts.js';
import { slotOf } from '../../result/labels.js';
import { Verdict } from '../../result/verdict.js';
import { useLeaveGuard, useLinkGuard } from '../../ui/browser.js';
import { Button, Notice } from '../../ui/controls.js';
import { counted } from '../../ui/format.js';
import { Form } from '../parts/forms.js';
import { Loaded } from '../parts/load.js';
import { goTo, hrefOf } from '../route.js';
import { titleOf } from './document-entry.js';
import { useFiling } from './filing.js';
import { Original, Reasons, useDocument, Values, type OpenedDocument } from './opened-document.js';

// Only its checks are ever read: the service writes the rest of the metadata when the values are confirmed.
const BLANK = { ...emptyMeasurements(), metadata: { verification: summarise({}, []) } } as BiomResult;

/** The doubts about untouched numbers stay, and the warnings follow the new values. */
function corrected(before: BiomResult, { data, extra_data }: Measurements): BiomResult {
  const after = { ...before, data, extra_data };
  return withCarriedDoubts(before, withVerification(after, summarise({}, clinicalWarnings(after))));
}

function Review({ opened }: { opened: OpenedDocument }): VNode {
  const { document } = opened;
  const [values, setValues] = useState(opened.result);
  const [isDisowned, setDisowned] = useState(false);
  const [settled, setSettled] = useState<string[]>([]);
  const [pointedAt, setPointedAt] = useState<FieldPath | null>(null);
  const [editing, setEditing] = useState<{ startAt?: FieldPath } | null>(null);
  const result = isDisowned ? null : values;
  const filing = useFiling(opened, result);
  useLeaveGuard(settled.length > 0);
  useLinkGuard(settled.length > 0, 'Leave this review? Your corrections are not saved yet.');

  const correct = (next: Measurements): void => {
    setSettled([...settled, ...changedFields(values ?? BLANK, next)]);
    setValues(corrected(values ?? BLANK, next));
  };
  const settle = (path: FieldPath, value: number | null): void => {
    const { eye, field } = slotOf(path);
    const next = structuredClone(values!);
    if (value !== getNumber(next, eye, field)) {
      setNumber(next, eye, field, value);
      return correct(next);
    }
    setValues(vouchedFor(next, path));
    setSettled([...settled, path]);
  };
  const confirm = async (): Promise<void> => {
    await filing.send('review', { measurements: result && { data: result.data, extra_data: result.extra_data } });
    goTo('documents', document.id);
  };

  const checks = Object.values(result?.metadata.verification.fields ?? {});
  const doubts = checks.filter(({ state }) => state === 'unconfirmed' || state === 'conflict').length;
  return (
    <div class="result-view with-page">
      <div class="result-head">
        <div class="patient">
          <h1>
            <small>Review</small>
            <a href={hrefOf('documents', document.id)}>{titleOf(document)}</a>
          </h1>
        </div>
        <div class="row">
          {!isDisowned && (
            <Button icon="edit" onClick={() => setEditing({})}>
              {values ? 'Correct values' : 'Type the values'}
            </Button>
          )}
          {values && (
            <Button onClick={() => setDisowned(!isDisowned)}>{isDisowned ? 'It is a report' : 'Not a report'}</Button>
          )}
        </div>
      </div>
      <div class="result-main">
        {document.review_reasons.length > 0 && (
          <Notice tone="doubt">
            <Reasons document={document} />
          </Notice>
        )}
        {result?.metadata.verification.status === 'review' && <Verdict result={result} />}
        {result ? (
          <Values
            result={result}
            pointedAt={pointedAt}
            onPoint={setPointedAt}
            onSettle={settle}
            onType={(startAt) => setEditing({ startAt })}
            settled={settled}
          />
        ) : (
          <Notice tone="info">It will be kept as a document without measurements.</Notice>
        )}
        <section class="card padded" aria-label="Decision">
          <Form
            action={result ? 'Confirm and file' : 'File without values'}
            disabled={doubts > 0 || !filing.isReady}
            onSubmit={confirm}
          >
            {filing.fields}
            <p class="muted" role="status">
              {doubts > 0
                ? `First confirm or correct ${counted(doubts, 'doubted number')} above.`
                : !filing.isReady
                  ? 'First choose whose it is.'
                  : 'Nothing is saved until you file it. You then answer for what it holds.'}
            </p>
          </Form>
        </section>
      </div>
      <Original opened={opened} result={result} pointedAt={pointedAt} onPoint={setPointedAt} />
      {editing && (
        <EditDialog
          result={values ?? BLANK}
          onSave={(next) => Promise.resolve(correct(next))}
          onPoint={setPointedAt}
          startAt={editing.startAt}
          onClose={() => setEditing(null)}
        />
      )}
    </div>
  );
}

export function ReviewView({ id }: { id: number }): VNode {
  return <Loaded from={useDocument(id)}>{(opened) => <Review opened={opened} />}</Loaded>;
}
