import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Listing, PatientSummary } from '#archive-api';
import { formatDate } from '../../ui/format.js';
import { FailureNotice } from '../../ui/task.js';
import { get } from '../api.js';
import { Tick } from '../parts/forms.js';
import { useLoad, usePaused } from '../parts/load.js';

export const PICKER_GROUP = 'patient';
const FOUND_SHOWN = 6;

export function patientLabel({ name, clinic_id, date_of_birth }: PatientSummary): string {
  return [name, clinic_id, `born ${formatDate(date_of_birth)}`].filter(Boolean).join(' · ');
}

export function PatientSearch({ text, onInput }: { text: string; onInput: (text: string) => void }): VNode {
  return (
    <input
      type="search"
      aria-label="Find a patient"
      placeholder="ID, name or YYYY-MM-DD"
      autocomplete="off"
      spellcheck={false}
      value={text}
      onInput={(event) => onInput(event.currentTarget.value)}
      // It must not send the form around it, with whoever happens to be chosen.
      onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
    />
  );
}

interface PickerProps {
  legend: string;
  many?: boolean;
  /** Listed before any search. */
  offered?: PatientSummary[];
  without?: number;
  chosen: number[];
  onChoose: (patient: PatientSummary, isOn: boolean) => void;
  /** Further choices. */
  children?: ComponentChildren;
}

export function PatientPicker({ legend, many, offered = [], without, chosen, onChoose, children }: PickerProps): VNode {
  const [text, setText] = useState('');
  // Whoever is chosen stays in view through the next search.
  const [touched, setTouched] = useState<PatientSummary[]>([]);
  const q = usePaused(text.trim());
  const search = useLoad(
    async () => (q ? get<Listing<PatientSummary>>('archive/patients', { q, page_size: FOUND_SHOWN }) : null),
    [q],
  );
  const found = search.value;
  const all = [...offered, ...(found?.results ?? []), ...touched.filter(({ id }) => chosen.includes(id))];
  const listed = [...new Map(all.map((patient) => [patient.id, patient])).values()].filter(({ id }) => id !== without);
  return (
    <fieldset class="choices-of">
      <legend>{legend}</legend>
      <PatientSearch text={text} onInput={setText} />
      <FailureNotice failure={search.failure} />
      {found && (found.count === 0 || found.next) && (
        <small role="status">
          {found.next ? `${found.count} found. Type more to narrow them down.` : 'Nobody was found.'}
        </small>
      )}
      {listed.map((patient) => (
        <Tick
          key={patient.id}
          group={many ? undefined : PICKER_GROUP}
          checked={chosen.includes(patient.id)}
          onChange={(isOn) => {
            setTouched([...touched, patient]);
            onChoose(patient, isOn);
          }}
        >
          {patientLabel(patient)}
        </Tick>
      ))}
      {children}
    </fieldset>
  );
}
