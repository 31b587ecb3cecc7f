import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { BiomApiError } from '#client';
import { isOutdated, markOutdated, pins } from '../app/pin-history.js';
import { Badge, Button } from '../ui/controls.js';
import { Dialog } from '../ui/dialog.js';
import { formatDate } from '../ui/format.js';
import { Icon } from '../ui/icon.js';
import { Page } from '../ui/shell.js';
import { FailureNotice, useTask } from '../ui/task.js';
import { retrieve } from './retrieve.js';
import { useViewSignal, type ViewProps } from './view.js';

export function HistoryView({ connection, onOpen }: ViewProps): VNode {
  const [saved, setSaved] = useState(pins.pruneExpired);
  const [query, setQuery] = useState('');
  const [askingToClear, setAskingToClear] = useState(false);
  const retrieving = useTask();
  const signal = useViewSignal();

  const keep = (kept: typeof saved): void => {
    markOutdated(null);
    setSaved(kept);
    setAskingToClear(false);
  };
  const openPin = async (pin: string): Promise<void> => {
    try {
      onOpen(await retrieve(connection, pin, signal));
    } catch (error) {
      if (!(error instanceof BiomApiError) || error.code !== 'PIN_NOT_FOUND') throw error;
      keep(pins.clearOne(pin));
      throw new Error('That share no longer exists, so it has been taken off this list.', { cause: error });
    }
  };

  const entries = saved.filter((entry) => !pins.hasDbIdMismatch(entry, connection.status?.db_id ?? null));
  const wanted = query.trim().toLowerCase();
  const found = entries.filter(({ patient_name, patient_id, device_name, pin }) =>
    [patient_name, patient_id, device_name, pin].some((text) => text?.toLowerCase().includes(wanted)),
  );
  return (
    <Page title="History" lead="The BiomPINs made or opened in this browser, until they expire.">
      <FailureNotice failure={retrieving.failure} />
      {entries.length === 0 ? (
        <div class="card empty">
          <Icon name="clock" />
          <h2>No BiomPINs yet</h2>
          <p>Share a result or open a PIN, and it will be listed here.</p>
        </div>
      ) : (
        <div class="card">
          <div class="list-head">
            <input
              type="search"
              aria-label="Search history"
              placeholder="Initials, ID or PIN"
              value={query}
              onInput={(event) => setQuery(event.currentTarget.value)}
            />
            <Button kind="quiet" onClick={() => setAskingToClear(true)}>
              Forget all
            </Button>
          </div>
          <ul class="entries">
            {found.map(({ pin, patient_name, patient_id, device_name, expires_at }) => (
              <li key={pin}>
                <button type="button" class="entry" onClick={() => retrieving.run(() => openPin(pin))}>
                  <span class="entry-text">
                    <b>{[patient_name ?? 'No name', patient_id].filter(Boolean).join(' · ')}</b>
                    <small>
                      {[device_name, expires_at && `expires ${formatDate(expires_at)}`].filter(Boolean).join(' · ')}
                    </small>
                  </span>
                  {isOutdated(pin) && <Badge tone="doubt">Edited since</Badge>}
                  <span class="entry-pin">{pin}</span>
                </button>
                <Button icon="close" kind="quiet" label={`Forget ${pin}`} onClick={() => keep(pins.clearOne(pin))} />
              </li>
            ))}
            {found.length === 0 && <li class="entry muted">Nothing matches.</li>}
          </ul>
        </div>
      )}
      {askingToClear && (
        <Dialog title="Forget all PINs?" onClose={() => setAskingToClear(false)}>
          <div class="dialog-body">
            <p>The shares stay on the server, but nobody can recover a PIN that is not written down elsewhere.</p>
            <div class="row end">
              <Button onClick={() => setAskingToClear(false)}>Keep them</Button>
              <Button kind="danger" onClick={() => keep(pins.clearAll())}>
                Forget them
              </Button>
            </div>
          </div>
        </Dialog>
      )}
    </Page>
  );
}
