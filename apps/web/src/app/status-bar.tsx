import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { BUCKETS, type Bucket } from '#biometry';
import { Button } from '../ui/controls.js';
import type { Connection } from './connection.js';
import { KeysDialog } from './keys-dialog.js';

const BUCKET_LABELS: Record<Bucket, string> = {
  biomai: 'Gemini',
  biomai_byok: 'Gemini, your key',
  biomjson: 'Local and typed',
  retrieve: 'PIN look-ups',
};
const STATE_LABELS = {
  connecting: 'Connecting',
  operational: 'Server ready',
  degraded: 'Server partly down',
  error: 'Server down',
  unreachable: 'Server not reachable',
};

function identityOf({ usage, needsKey, keys }: Connection): string | null {
  if (usage?.user_id) return `Signed in as ${usage.user_id}`;
  if (needsKey) return 'This server needs a key';
  return usage && (keys.apiKey ? 'Public access: your key is not valid' : 'Public access');
}

export function StatusBar({ connection }: { connection: Connection }): VNode {
  const { status, unreachable, usage, keys } = connection;
  const [editingKeys, setEditingKeys] = useState(false);
  const state = unreachable ? 'unreachable' : (status?.status ?? 'connecting');
  const applies: Record<Bucket, boolean | undefined> = {
    biomai: status?.gemini_configured && status.engine !== 'local' && !keys.geminiKey,
    biomai_byok: keys.geminiKey !== '',
    biomjson: true,
    retrieve: true,
  };
  return (
    <>
      <span class={`server-state ${state}`}>{STATE_LABELS[state]}</span>
      <span class="identity">{identityOf(connection)}</span>
      {usage && (
        <ul class="usage" aria-label="Used in the last 24 hours" title="Used in the last 24 hours">
          {BUCKETS.filter((bucket) => applies[bucket]).map((bucket) => (
            <li key={bucket}>
              {BUCKET_LABELS[bucket]} <b>{usage.engines[bucket].used}</b> / {usage.engines[bucket].limit}
            </li>
          ))}
        </ul>
      )}
      <Button icon="key" kind="quiet" onClick={() => setEditingKeys(true)}>
        Keys
      </Button>
      {editingKeys && <KeysDialog saved={keys} onSave={connection.saveKeys} onClose={() => setEditingKeys(false)} />}
    </>
  );
}
