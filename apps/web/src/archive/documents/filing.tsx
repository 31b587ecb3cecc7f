import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { BiomResult } from '#biometry';
import { Notice } from '../../ui/controls.js';
import { formatDate } from '../../ui/format.js';
import { call, Refusal } from '../api.js';
import { Tick } from '../parts/forms.js';
import { PatientPicker, PICKER_GROUP } from '../patients/patient-picker.js';
import type { OpenedDocument } from './opened-document.js';

type Choice = number | 'auto' | null;

interface Filing {
  fields: VNode;
  isReady: boolean;
  /** Rejects when the service first wants a mismatch confirmed; `fields` then asks for that. */
  send: (route: 'review' | 'move', more?: object) => Promise<void>;
}

/** The choice of a document's patient. Where the report's identity is in doubt, nothing is chosen beforehand. */
export function useFiling({ document, candidates }: OpenedDocument, result: BiomResult | null): Filing {
  const { id: clinicId, date_of_birth: born } = result?.data.patient ?? {};
  const hasIdentity = Boolean(clinicId && born);
  const [picked, setPicked] = useState<Choice | undefined>(undefined);
  const [mismatch, setMismatch] = useState<string | null>(null);
  const [despite_mismatch, setDespite] = useState(false);

  const usual = document.patient?.id ?? (hasIdentity ? 'auto' : result ? undefined : null);
  const isStale = picked === undefined || (picked === 'auto' && !hasIdentity);
  const isInDoubt = document.review_reasons.some(
    (code) => code === 'identity_conflict' || code === 'identity_unconfirmed',
  );
  const patient = !isStale ? picked : isInDoubt ? undefined : usual;
  // A confirmation is for one report and one patient only.
  useEffect(() => {
    setMismatch(null);
    setDespite(false);
  }, [patient, clinicId, born]);

  const send: Filing['send'] = async (route, more) => {
    try {
      await call('POST', `archive/documents/${document.id}/${route}`, { patient, despite_mismatch, ...more });
    } catch (error) {
      if (!(error instanceof Refusal && 'despite_mismatch' in error.fields)) throw error;
      setMismatch(error.message);
      throw new Error('Not saved. Check the patient first.', { cause: error });
    }
  };
  const fields = (
    <>
      <PatientPicker
        legend="File it under"
        offered={[...(document.patient ? [document.patient] : []), ...candidates]}
        chosen={typeof patient === 'number' ? [patient] : []}
        onChoose={({ id }) => setPicked(id)}
      >
        {clinicId && born && (
          <Tick group={PICKER_GROUP} checked={patient === 'auto'} onChange={() => setPicked('auto')}>
            The report’s own patient: <bdi>{clinicId}</bdi> · born {formatDate(born)}
            <small>Added as a new patient, unless one has both this ID and this birth date.</small>
          </Tick>
        )}
        <Tick group={PICKER_GROUP} checked={patient === null} onChange={() => setPicked(null)}>
          No patient
        </Tick>
      </PatientPicker>
      {mismatch && (
        <Notice tone="doubt">
          <p>{mismatch}</p>
          <Tick checked={despite_mismatch} onChange={setDespite}>
            <b>I have checked, and confirm it</b>
          </Tick>
        </Notice>
      )}
    </>
  );
  return { fields, isReady: patient !== undefined, send };
}
