import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Listing, PatientSummary } from '#archive-api';
import { Button } from '../../ui/controls.js';
import { counted, formatDate } from '../../ui/format.js';
import { Page } from '../../ui/shell.js';
import { get, PAGE_SIZE } from '../api.js';
import { Card, Entries, Pager } from '../parts/lists.js';
import { Loaded, useLoad, usePaused } from '../parts/load.js';
import { goTo, hrefOf } from '../route.js';
import { useUser } from '../user.js';
import { PatientDialog } from './patient-dialogs.js';
import { PatientSearch } from './patient-picker.js';

export function PatientsView(): VNode {
  const { canEdit, all_patients } = useUser();
  const [text, setText] = useState('');
  const [turned, setTurned] = useState({ q: '', page: 1 });
  const [adding, setAdding] = useState(false);
  const q = usePaused(text);
  const page = turned.q === q ? turned.page : 1;
  const found = useLoad(
    () => get<Listing<PatientSummary>>('archive/patients', { q, page, page_size: PAGE_SIZE }),
    [q, page],
  );
  const add = canEdit && all_patients && <Button onClick={() => setAdding(true)}>Add patient</Button>;
  return (
    <Page
      title="Patients"
      lead="A report is filed under a patient when its ID and birth date both agree."
      width="broad"
    >
      <PatientSearch text={text} onInput={setText} />
      <Loaded from={found}>
        {(listing) => (
          <Card title={counted(listing.count, 'patient')} actions={add}>
            <Entries
              empty={
                q ? 'Nobody was found.' : all_patients ? 'No patients yet.' : 'An admin has to grant you patients.'
              }
            >
              {listing.results.map(({ id, name, clinic_id, date_of_birth }) => (
                <li key={id}>
                  <a class="entry" href={hrefOf('patients', id)}>
                    <span class="entry-text">
                      <b>{name || 'No name'}</b>
                      <small>
                        {clinic_id} · born {formatDate(date_of_birth)}
                      </small>
                    </span>
                  </a>
                </li>
              ))}
            </Entries>
            <Pager listing={listing} page={page} onPage={(next) => setTurned({ q, page: next })} />
          </Card>
        )}
      </Loaded>
      {adding && <PatientDialog onSaved={({ id }) => goTo('patients', id)} onClose={() => setAdding(false)} />}
    </Page>
  );
}
