import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Account, PatientSummary, Role } from '#archive-api';
import { Switch } from '../../ui/controls.js';
import { call, get } from '../api.js';
import { Field, FormDialog, Select, toggled, type Entries } from '../parts/forms.js';
import { Loaded, useLoad } from '../parts/load.js';
import { PatientPicker } from '../patients/patient-picker.js';
import { useUser } from '../user.js';

const ROLE_NAMES: Record<Role, string> = {
  viewer: 'Viewer: reads and exports',
  editor: 'Editor: also adds, reviews and deletes',
  admin: 'Admin: also users, audit and erasure',
};

interface UserDialogProps {
  /** Null for a new one. */
  user: Account | null;
  onSaved: () => void;
  onClose: () => void;
}

export function UserDialog({ user, onSaved, onClose }: UserDialogProps): VNode {
  const me = useUser();
  const [role, setRole] = useState(user?.role ?? 'viewer');
  // A former admin keeps no more than is asked for.
  const [all_patients, setAllPatients] = useState(user !== null && user.role !== 'admin' && user.all_patients);
  const [is_active, setActive] = useState(user?.is_active ?? true);
  const [patients, setPatients] = useState(user?.patients ?? []);
  const granted = useLoad(() => Promise.all(patients.map((id) => get<PatientSummary>(`archive/patients/${id}`))), []);

  const save = async ({ username, password }: Entries): Promise<void> => {
    const access = { role, all_patients, patients, password: password || undefined };
    if (user) await call('PATCH', `archive/users/${user.id}`, { ...access, is_active });
    else await call('POST', 'archive/users', { ...access, username });
    if (user?.id === me.id) location.reload();
    else onSaved();
  };
  return (
    <FormDialog title={user ? `Edit ${user.username}` : 'Add user'} action="Save" onSubmit={save} onClose={onClose}>
      {!user && <Field label="User name" name="username" />}
      <Field
        label={user ? 'New password, to reset it' : 'Password'}
        name="password"
        kind="newPassword"
        optional={user !== null}
      />
      <Select label="Role" value={role} options={Object.entries(ROLE_NAMES)} onChange={(to) => setRole(to as Role)} />
      {user && (
        <Switch
          label="Active"
          hint="Off, it logs them out and revokes their tokens"
          checked={is_active}
          onChange={setActive}
        />
      )}
      {role !== 'admin' && (
        <Switch
          label="All patients"
          hint="And documents not yet filed"
          checked={all_patients}
          onChange={setAllPatients}
        />
      )}
      {role !== 'admin' && !all_patients && (
        <Loaded from={granted}>
          {(known) => (
            <PatientPicker
              legend="Patients whom they may see"
              many
              offered={known}
              chosen={patients}
              onChoose={({ id }, isOn) => setPatients(toggled(patients, id, isOn))}
            />
          )}
        </Loaded>
      )}
    </FormDialog>
  );
}
