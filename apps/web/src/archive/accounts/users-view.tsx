import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Account } from '#archive-api';
import { Badge, Button } from '../../ui/controls.js';
import { counted } from '../../ui/format.js';
import { Page } from '../../ui/shell.js';
import { get } from '../api.js';
import { Card, Entries } from '../parts/lists.js';
import { Loaded, useLoad } from '../parts/load.js';
import { UserDialog } from './user-dialog.js';

export function accessOf({ role, all_patients, patients }: Account): string {
  return `${role}, ${all_patients ? 'all patients' : counted(patients.length, 'patient')}`;
}

export function UsersView(): VNode {
  const users = useLoad(() => get<Account[]>('archive/users'), []);
  const [editing, setEditing] = useState<Account | 'new' | null>(null);
  const add = (
    <Button kind="primary" onClick={() => setEditing('new')}>
      Add user
    </Button>
  );
  return (
    <Page title="Users" lead="Who may log in, what they may do, and which patients they see.">
      <Loaded from={users}>
        {(list) => (
          <Card title={counted(list.length, 'user')} actions={add}>
            <Entries empty="No users.">
              {list.map((user) => (
                <li key={user.id}>
                  <span class="entry">
                    <span class="entry-text">
                      <b>{user.username}</b>
                      <small>{accessOf(user)}</small>
                    </span>
                    {!user.is_active && <Badge tone="info">Deactivated</Badge>}
                  </span>
                  <Button kind="quiet" label={`Edit ${user.username}`} onClick={() => setEditing(user)}>
                    Edit
                  </Button>
                </li>
              ))}
            </Entries>
          </Card>
        )}
      </Loaded>
      {editing && (
        <UserDialog user={editing === 'new' ? null : editing} onSaved={users.reload} onClose={() => setEditing(null)} />
      )}
    </Page>
  );
}
