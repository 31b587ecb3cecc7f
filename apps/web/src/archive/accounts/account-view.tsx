import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { TokenInfo } from '#archive-api';
import { Button, CopyButton, Notice } from '../../ui/controls.js';
import { formatMoment } from '../../ui/format.js';
import { Page } from '../../ui/shell.js';
import { FailureNotice, useTask } from '../../ui/task.js';
import { call, callSession, get } from '../api.js';
import { Field, Form, type Entries as Typed } from '../parts/forms.js';
import { Card, Entries } from '../parts/lists.js';
import { Loaded, useLoad } from '../parts/load.js';
import { useUser } from '../user.js';
import { accessOf } from './users-view.js';

type NewToken = TokenInfo & { token: string };

export function AccountView(): VNode {
  const user = useUser();
  const tokens = useLoad(() => get<TokenInfo[]>('archive/tokens'), []);
  const [made, setMade] = useState<NewToken | null>(null);
  const [changed, setChanged] = useState(false);
  const revoking = useTask();

  const changePassword = async ({ again, ...passwords }: Typed): Promise<void> => {
    setChanged(false);
    if (again !== passwords.password) throw new Error('The two new passwords differ.');
    await callSession('POST', 'password', passwords);
    setChanged(true);
    tokens.reload();
  };
  const makeToken = async (entries: Typed): Promise<void> => {
    setMade(await call<NewToken>('POST', 'archive/tokens', entries));
    tokens.reload();
  };
  const revoke = (id: number): void => revoking.run(() => call('DELETE', `archive/tokens/${id}`).then(tokens.reload));
  return (
    <Page title="Your account" lead={`${user.username}: ${accessOf(user)}.`} width="narrow">
      <Card title="Password">
        <div class="card-body">
          <Form action="Change password" onSubmit={changePassword}>
            <p class="muted">A change logs you out everywhere else, and revokes your tokens.</p>
            <Field label="Current password" name="current" kind="password" />
            <Field label="New password" name="password" kind="newPassword" />
            <Field label="Repeat the new password" name="again" kind="newPassword" />
            {changed && <Notice tone="good">Your password has been changed.</Notice>}
          </Form>
        </div>
      </Card>
      <Card title="API tokens">
        <div class="card-body">
          <Form action="Create token" onSubmit={makeToken}>
            <p class="muted">For Paperless apps and scripts. A token can do all that you can.</p>
            <Field label="What it is for" name="name" />
          </Form>
          {made && tokens.value?.some(({ id }) => id === made.id) && (
            <Notice tone="good">
              <p>Copy it now. It is not shown again.</p>
              <code class="token">{made.token}</code>
              <CopyButton text={made.token}>Copy token</CopyButton>
            </Notice>
          )}
          <FailureNotice failure={revoking.failure} />
        </div>
        <Loaded from={tokens}>
          {(list) => (
            <Entries empty="You have no tokens.">
              {list.map(({ id, name, created }) => (
                <li key={id}>
                  <span class="entry">
                    <span class="entry-text">
                      <b>{name || 'Unnamed'}</b>
                      <small>Made {formatMoment(created)}</small>
                    </span>
                  </span>
                  <Button kind="quiet" label={`Revoke ${name}`} onClick={() => revoke(id)}>
                    Revoke
                  </Button>
                </li>
              ))}
            </Entries>
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
