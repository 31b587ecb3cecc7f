import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../ui/controls.js';
import { Dialog } from '../ui/dialog.js';
import { FailureNotice, useTask } from '../ui/task.js';
import { clientWith, isUnauthorized, type Keys } from './connection.js';

const UNKNOWN_API_KEY = 'This server does not know that BiomAPI key. Check it, or ask the server’s operator for one.';

async function validate(keys: Keys): Promise<void> {
  if (!keys.apiKey && !keys.geminiKey) return;
  const usage = await clientWith(keys)
    .usage({ validate: keys.geminiKey !== '' })
    .catch((error: unknown) => {
      throw keys.apiKey && isUnauthorized(error) ? new Error(UNKNOWN_API_KEY) : error;
    });
  if (keys.apiKey && !usage.keys.biomapi.valid) throw new Error(UNKNOWN_API_KEY);
  if (keys.geminiKey && !usage.keys.gemini.valid) {
    throw new Error('That Gemini key was not accepted. Check it, and that this server may reach Google.');
  }
}

interface KeysDialogProps {
  saved: Keys;
  onSave: (keys: Keys) => void;
  onClose: () => void;
}

export function KeysDialog({ saved, onSave, onClose }: KeysDialogProps): VNode {
  const [typed, setTyped] = useState(saved);
  const checking = useTask();
  const save = (event: Event): void => {
    event.preventDefault();
    const keys = { apiKey: typed.apiKey.trim(), geminiKey: typed.geminiKey.trim() };
    checking.run(async () => {
      await validate(keys);
      onSave(keys);
      onClose();
    });
  };
  const field = (name: keyof Keys, label: string, hint: string): VNode => (
    <label class="field">
      {label}
      <input
        type="text"
        class="secret"
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        autofocus={name === 'apiKey'}
        value={typed[name]}
        onInput={({ currentTarget: { value } }) => setTyped((keys) => ({ ...keys, [name]: value }))}
      />
      <small>{hint}</small>
    </label>
  );
  return (
    <Dialog title="Keys" onClose={onClose}>
      <form class="dialog-body" onSubmit={save}>
        {field('apiKey', 'BiomAPI key', 'From this server’s operator. It raises your daily limits.')}
        {field('geminiKey', 'Gemini key', 'Your own, from Google. With it, PDFs and pictures go to Google to be read.')}
        <p class="muted">Both are kept in this browser. Empty a field to remove its key.</p>
        <FailureNotice failure={checking.failure} />
        <div class="row end">
          <Button onClick={onClose}>Cancel</Button>
          <Button kind="primary" submit disabled={checking.busy}>
            Check and save
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
