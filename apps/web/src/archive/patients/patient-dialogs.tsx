import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PatientSummary } from '#archive-api';
import { call } from '../api.js';
import { Field, FormDialog, type Entries } from '../parts/forms.js';
import { goTo } from '../route.js';
import { useUser } from '../user.js';
import { patientLabel, PatientPicker } from './patient-picker.js';

interface Props {
  patient: PatientSummary;
  onClose: () => void;
}

/** Without a patient, it adds one. */
export function PatientDialog(
  props: Partial<Props> & Pick<Props, 'onClose'> & { onSaved: (saved: PatientSummary) => void },
): VNode {
  const { patient, onSaved, onClose } = props;
  const { all_patients } = useUser();
  const save = (entries: Entries): Promise<void> =>
    call<PatientSummary>(patient ? 'PATCH' : 'POST', `archive/patients/${patient?.id ?? ''}`, entries).then(onSaved);
  return (
    <FormDialog title={patient ? 'Edit patient' : 'Add patient'} action="Save" onSubmit={save} onClose={onClose}>
      <Field label="Name or initials" name="name" initial={patient?.name} optional />
      {all_patients && (
        <>
          <Field label="Patient ID" name="clinic_id" initial={patient?.clinic_id} />
          <Field label="Date of birth" name="date_of_birth" kind="date" initial={patient?.date_of_birth} />
          <p class="muted">New reports are filed here by this ID and birth date.</p>
        </>
      )}
    </FormDialog>
  );
}

export function MergeDialog({ patient, onClose }: Props): VNode {
  const [into, setInto] = useState<number | null>(null);
  const merge = async (): Promise<void> => {
    await call('POST', `archive/patients/${patient.id}/merge`, { into });
    goTo('patients', into!);
  };
  return (
    <FormDialog
      title="Merge into another patient"
      action="Merge"
      danger
      disabled={!into}
      onSubmit={merge}
      onClose={onClose}
    >
      <p>
        The documents of <b>{patientLabel(patient)}</b>, and any that come later, go to the patient you choose. This
        record and its grants end. A merge cannot be undone.
      </p>
      <PatientPicker
        legend="The patient who stays"
        without={patient.id}
        chosen={into ? [into] : []}
        onChoose={({ id }) => setInto(id)}
      />
    </FormDialog>
  );
}

export function EraseDialog({ patient, onClose }: Props): VNode {
  const erase = async ({ typed = '' }: Entries): Promise<void> => {
    if (typed.trim() !== patient.clinic_id) throw new Error('That is not this patient’s ID. Nothing was erased.');
    await call('DELETE', `archive/patients/${patient.id}`);
    goTo('patients');
  };
  return (
    <FormDialog title="Erase this patient?" action="Erase for good" danger onSubmit={erase} onClose={onClose}>
      <p>
        <b>{patientLabel(patient)}</b> will be erased with every document, note and BiomPIN, in the trash or not. This
        cannot be undone.
      </p>
      <Field label="Type the patient’s ID to confirm" name="typed" />
    </FormDialog>
  );
}
