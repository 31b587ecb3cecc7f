import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { ROLES, type Role } from '#archive-api';
import { Page, Shell, type NavItem } from '../ui/shell.js';
import { Button } from '../ui/controls.js';
import { Icon } from '../ui/icon.js';
import { FailureNotice, useTask } from '../ui/task.js';
import { AccountView } from './accounts/account-view.js';
import { AuditView } from './accounts/audit-view.js';
import { LoginView } from './accounts/login-view.js';
import { UsersView } from './accounts/users-view.js';
import { call, callSession, SESSION_ENDED } from './api.js';
import { DocumentView } from './documents/document-view.js';
import { QueueView } from './documents/queue-view.js';
import { ReviewView } from './documents/review-view.js';
import { NO_SEARCH, SearchView } from './documents/search-view.js';
import { TrashView } from './documents/trash-view.js';
import { InboxView } from './inbox/inbox-view.js';
import { useUploads } from './inbox/uploads.js';
import { Loaded, useLoad } from './parts/load.js';
import { PatientView } from './patients/patient-view.js';
import { PatientsView } from './patients/patients-view.js';
import { goTo, hrefOf, useRoute, type Section } from './route.js';
import { UserContext, useUser } from './user.js';
import '../views/views.css';
import '../views/result-view.css';
import './archive.css';

const SECTIONS: (Omit<NavItem<Section>, 'href'> & { needs: Role })[] = [
  { id: 'inbox', label: 'Inbox', icon: 'upload', needs: 'viewer' },
  { id: 'search', label: 'Search', icon: 'search', needs: 'viewer' },
  { id: 'review', label: 'Review', icon: 'verified', needs: 'editor' },
  { id: 'patients', label: 'Patients', icon: 'folder', needs: 'viewer' },
  { id: 'trash', label: 'Trash', icon: 'trash', needs: 'editor' },
  { id: 'users', label: 'Users', icon: 'key', needs: 'admin' },
  { id: 'audit', label: 'Audit', icon: 'clock', needs: 'admin' },
];

export function App(): VNode {
  const session = useLoad(() => callSession('GET', 'session'), []);
  useEffect(() => {
    addEventListener(SESSION_ENDED, session.reload);
    return () => removeEventListener(SESSION_ENDED, session.reload);
  }, []);
  const user = session.value?.user;
  if (user) {
    return (
      <UserContext.Provider key={user.id} value={user}>
        <Archive onLogOut={() => session.set({ needs_setup: false, user: null, csrf_token: null })} />
      </UserContext.Provider>
    );
  }
  return (
    <Shell items={[]} current="" onNavigate={goTo} aside={null}>
      <Loaded from={session}>{({ needs_setup }) => <LoginView isFirst={needs_setup} onDone={session.set} />}</Loaded>
    </Shell>
  );
}

function Archive({ onLogOut }: { onLogOut: () => void }): VNode {
  const { username, role } = useUser();
  const { section, id } = useRoute();
  // Kept here, in memory, so that a look at a document loses neither.
  const [search, setSearch] = useState(NO_SEARCH);
  const uploads = useUploads();
  const leaving = useTask();

  const offered = SECTIONS.filter(({ needs }) => ROLES.indexOf(role) >= ROLES.indexOf(needs));
  const item = offered.find((each) => each.id === section);
  // Never the patient: a title ends up in the browser's history.
  const title = item?.label ?? (section === 'account' ? 'Account' : 'Document');
  useEffect(() => void (document.title = `${title} · BiomAPI archive`), [title]);

  const view = (): VNode => {
    if (section === 'account') return <AccountView />;
    if (section === 'documents' && id) return <DocumentView id={id} />;
    switch (item?.id) {
      case 'inbox':
        return <InboxView uploads={uploads} />;
      case 'search':
        return <SearchView search={search} onChange={setSearch} />;
      case 'review':
        return id ? <ReviewView id={id} /> : <QueueView />;
      case 'patients':
        return id ? <PatientView id={id} /> : <PatientsView />;
      case 'trash':
        return <TrashView />;
      case 'users':
        return <UsersView />;
      case 'audit':
        return <AuditView />;
      default:
        return (
          <Page title="No such page" lead="It does not exist, or your role does not include it." children={null} />
        );
    }
  };
  const aside = (
    <nav class="help" aria-label="Account">
      <a href={hrefOf('account')} aria-current={section === 'account' ? 'page' : undefined}>
        <Icon name="person" />
        <span class="username">{username}</span>
      </a>
      <Button kind="quiet" onClick={() => leaving.run(() => call('DELETE', 'archive/session').then(onLogOut))}>
        Log out
      </Button>
    </nav>
  );
  const place = `${section}/${id}`;
  const items = offered.map((each) => ({ ...each, href: hrefOf(each.id) }));
  return (
    <Shell items={items} current={section} place={place} onNavigate={goTo} aside={aside}>
      <FailureNotice failure={leaving.failure} />
      <div key={place}>{view()}</div>
    </Shell>
  );
}
