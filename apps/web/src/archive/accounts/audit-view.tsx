import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Account, AuditEntry, Listing } from '#archive-api';
import { counted, formatMoment } from '../../ui/format.js';
import { Page } from '../../ui/shell.js';
import { get, PAGE_SIZE } from '../api.js';
import { Select } from '../parts/forms.js';
import { Card, Entries, Pager } from '../parts/lists.js';
import { Loaded, useLoad } from '../parts/load.js';
import { hrefOf } from '../route.js';

const ACTIONS = {
  '': 'Everything',
  log: 'Log-ins and log-outs',
  document: 'Documents',
  'document.download': 'Downloads',
  'document.share': 'Shares',
  'document.erase': 'Erased documents',
  patient: 'Patients',
  'patient.export': 'Exports',
  user: 'Users',
  token: 'Tokens',
};
const LINKED_AT_MOST = 3;

function Subject({ subject }: Pick<AuditEntry, 'subject'>): VNode {
  const parts = Object.entries(subject).map(([kind, value]) => {
    const [ids, noun] = [[value ?? []].flat(), kind.replace(/s$/, '')];
    const links = ids.map((id) =>
      kind === 'documents' || kind === 'patients' ? (
        <a href={hrefOf(kind, id)}>{`${noun} ${id}`}</a>
      ) : (
        <span>{`${noun} ${id}`}</span>
      ),
    );
    if (ids.length <= LINKED_AT_MOST) return links;
    return (
      <details>
        <summary>{counted(ids.length, noun)}</summary>
        <span class="row">{links}</span>
      </details>
    );
  });
  return <div class="row subject">{parts}</div>;
}

export function AuditView(): VNode {
  const [filter, setFilter] = useState({ user: '', action: '', page: 1 });
  const users = useLoad(() => get<Account[]>('archive/users'), []).value ?? [];
  const log = useLoad(() => get<Listing<AuditEntry>>('archive/audit', { ...filter, page_size: PAGE_SIZE }), [filter]);
  return (
    <Page title="Audit log" lead="Log-ins, views, changes, exports and deletions. Nobody can edit it.">
      <div class="pair">
        <Select
          label="Who"
          value={filter.user}
          options={[['', 'Everyone'], ...users.map(({ id, username }) => [`${id}`, username] as const)]}
          onChange={(user) => setFilter({ ...filter, user, page: 1 })}
        />
        <Select
          label="What"
          value={filter.action}
          options={Object.entries(ACTIONS)}
          onChange={(action) => setFilter({ ...filter, action, page: 1 })}
        />
      </div>
      <Loaded from={log}>
        {(listing) => (
          <Card title={counted(listing.count, 'event')}>
            <Entries empty="Nothing of this kind has happened.">
              {listing.results.map(({ id, at, username, address, action, subject }) => (
                <li key={id} class="entry">
                  <span class="entry-text">
                    <b>{action}</b>
                    <small>
                      {[formatMoment(at), username ?? (address ? 'no known user' : 'the archive'), address]
                        .filter(Boolean)
                        .join(' · ')}
                    </small>
                  </span>
                  <Subject subject={subject} />
                </li>
              ))}
            </Entries>
            <Pager listing={listing} page={filter.page} onPage={(page) => setFilter({ ...filter, page })} />
          </Card>
        )}
      </Loaded>
    </Page>
  );
}
