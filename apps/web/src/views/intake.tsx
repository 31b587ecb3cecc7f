import type { ComponentChildren, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Sending } from '../app/sending.js';
import { Button, Switch } from '../ui/controls.js';
import { Icon } from '../ui/icon.js';
import { fromFolder, type Incoming } from './incoming-files.js';

const PICKERS = {
  files: { icon: 'file', input: { multiple: true } },
  folder: { icon: 'folder', input: { webkitdirectory: true } },
  camera: { icon: 'camera', input: { accept: 'image/*', capture: 'environment' } },
} as const;

interface PickerProps {
  kind: keyof typeof PICKERS;
  onFiles: (incoming: Incoming) => void;
  children: ComponentChildren;
}

export function Picker({ kind, onFiles, children }: PickerProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  const take = (element: HTMLInputElement): void => {
    const files = [...(element.files ?? [])];
    // So that the same file can be chosen again.
    element.value = '';
    if (files.length === 0) return;
    if (kind === 'folder') void fromFolder(files).then(onFiles);
    else onFiles({ files, passedOver: 0 });
  };
  return (
    <span class={`picker ${kind}`}>
      <Button
        icon={PICKERS[kind].icon}
        kind={kind === 'files' ? 'primary' : undefined}
        onClick={() => input.current?.click()}
      >
        {children}
      </Button>
      <input ref={input} type="file" hidden {...PICKERS[kind].input} onChange={(event) => take(event.currentTarget)} />
    </span>
  );
}

export function ShareSwitch({ checked, onChange }: { checked: boolean; onChange: (share: boolean) => void }): VNode {
  return <Switch label="Share" hint="Make an encrypted, expiring BiomPIN" checked={checked} onChange={onChange} />;
}

/** Says where a file will go, before it does. */
export function SendingOptions({ sending }: { sending: Sending }): VNode {
  const { goesToGoogle, geminiKeyOf } = sending;
  const whoseKey = geminiKeyOf === 'you' ? 'your key' : 'the server’s key';
  return (
    <div class="sending">
      <div class={`destination ${goesToGoogle ? 'google' : ''}`} role="status">
        <Icon name={goesToGoogle ? 'cloud' : 'lock'} />
        <span>
          {goesToGoogle ? 'PDFs and pictures go to Google' : 'Files stay on this server'}
          <small>
            {goesToGoogle
              ? `Gemini reads them, with ${whoseKey}. JSON, DICOM and devices’ exports never leave this server.`
              : 'Nothing is sent to Google, and no file is kept.'}
          </small>
        </span>
      </div>
      <div class="switches">
        {geminiKeyOf && (
          <Switch
            label="Keep on this server"
            hint="Read without Gemini"
            checked={sending.keepLocal}
            onChange={sending.setKeepLocal}
          />
        )}
        <ShareSwitch checked={sending.share} onChange={sending.setShare} />
      </div>
    </div>
  );
}
