import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { Button } from './controls.js';

interface DialogProps {
  title: string;
  /** `beside` is wide too, but keeps to the left half of a large screen. */
  size?: 'wide' | 'beside';
  /** Asked for by Escape or the cross. The dialog stays until its owner stops rendering it. */
  onClose: () => void;
  children: ComponentChildren;
}

export function Dialog({ title, size, onClose, children }: DialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const [element, opener] = [dialog.current, document.activeElement];
    element?.showModal();
    return () => {
      element?.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  const ask = (event: Event): void => {
    event.preventDefault();
    event.stopPropagation();
    onClose();
  };
  return (
    <dialog
      ref={dialog}
      class={size}
      aria-labelledby={titleId}
      onKeyDown={(event) => event.key === 'Escape' && ask(event)}
      onCancel={ask}
      // A browser may close a dialog whatever its owner says, as on a phone's second Back.
      onClose={() => dialog.current?.isConnected && dialog.current.showModal()}
    >
      <div class="dialog-head">
        <h2 id={titleId}>{title}</h2>
        <Button icon="close" kind="quiet" label="Close" onClick={onClose} />
      </div>
      {children}
    </dialog>
  );
}
