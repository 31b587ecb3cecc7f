import type { VNode } from 'preact';
import type { Session } from '#archive-api';
import { Page } from '../../ui/shell.js';
import { callSession } from '../api.js';
import { Field, Form } from '../parts/forms.js';

const LOG_IN = { title: 'Log in', lead: 'The clinic’s archive of biometry reports.' };
const SET_UP = {
  title: 'Set up the archive',
  lead: 'Make the first admin. The server printed a one-time code when it started.',
};

export function LoginView({ isFirst, onDone }: { isFirst: boolean; onDone: (session: Session) => void }): VNode {
  return (
    <Page {...(isFirst ? SET_UP : LOG_IN)} width="narrow">
      <div class="card padded">
        <Form
          action={isFirst ? 'Create admin' : 'Log in'}
          onSubmit={(entries) => callSession('POST', isFirst ? 'setup' : 'session', entries).then(onDone)}
        >
          {isFirst && <Field label="One-time code" name="code" />}
          <Field label="User name" name="username" kind="username" />
          <Field label="Password" name="password" kind={isFirst ? 'newPassword' : 'password'} />
        </Form>
      </div>
    </Page>
  );
}
