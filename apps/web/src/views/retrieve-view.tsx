import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { BiomApiError, findPin } from '#client';
import { Button, Notice } from '../ui/controls.js';
import { Page } from '../ui/shell.js';
import { FailureNotice, useTask } from '../ui/task.js';
import { retrieve } from './retrieve.js';
import { useViewSignal, type ViewProps } from './view.js';

interface RetrieveViewProps extends ViewProps {
  /** The link that the page was opened with, until it has been tried. */
  link: string | null;
  onLinkTried: () => void;
}

export function RetrieveView({ connection, onOpen, link, onLinkTried }: RetrieveViewProps): VNode {
  const [typed, setTyped] = useState(() => findPin(link ?? '') ?? '');
  const refused = useRef(new Set<string | null>()).current;
  const input = useRef<HTMLInputElement>(null);
  const retrieving = useTask();
  const signal = useViewSignal();

  const tryPin = (text: string): void =>
    retrieving.run(async () => {
      const pin = findPin(text);
      if (refused.has(pin)) throw new Error('That PIN was just refused, and was not sent again. Check each digit.');
      try {
        onOpen(await retrieve(connection, text, signal));
      } catch (error) {
        if (error instanceof BiomApiError && error.code === 'PIN_NOT_FOUND') refused.add(pin);
        throw error;
      }
    });
  useLayoutEffect(() => {
    if (!link) return input.current?.focus();
    onLinkTried();
    tryPin(link);
  }, []);

  return (
    <Page title="Open a BiomPIN" lead="Type the PIN, or paste a link or message that holds it." width="narrow">
      <form
        class="card retrieve"
        onSubmit={(event) => {
          event.preventDefault();
          tryPin(typed);
        }}
      >
        <label class="field">
          PIN or link
          <input
            ref={input}
            type="text"
            placeholder="word-word-123456"
            required
            autocomplete="off"
            autocapitalize="off"
            autocorrect="off"
            spellcheck={false}
            value={typed}
            onInput={(event) => setTyped(event.currentTarget.value)}
          />
        </label>
        <Button kind="primary" submit disabled={retrieving.busy}>
          {retrieving.busy ? 'Opening…' : 'Open'}
        </Button>
        <FailureNotice failure={retrieving.failure} />
        <Notice tone="doubt">
          <strong>Three wrong tries destroy the share</strong>, for everyone. Check the digits before you open it.
        </Notice>
      </form>
    </Page>
  );
}
