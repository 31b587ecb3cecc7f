import { z } from 'zod';
import { hasRole, type Actor } from '../accounts/access.js';

const NOBODY = { users: [], groups: [] };
export const EMPTY_PERMISSIONS = { view: NOBODY, change: NOBODY };

const nobody = z
  .array(z.unknown())
  .max(0, 'Permissions on single objects are not supported: grant patients to users.')
  .nullish();
const people = z.object({ users: nobody, groups: nobody }).nullish();

/** Apps send empty permissions with every save. Any others are refused, since ignoring them would mislead. */
export const noPermissions = z.object({ view: people, change: people }).nullish();

/** Paperless shows `permissions` in place of `user_can_change` when asked to. */
export function withPermissions<Item extends { user_can_change: boolean }>(item: Item, url: URL): object {
  const isAsked = /^(true|1)$/i.test(url.searchParams.get('full_perms') ?? '');
  return isAsked ? { ...item, user_can_change: undefined, permissions: EMPTY_PERMISSIONS } : item;
}

const EDITED = [
  'document',
  'tag',
  'correspondent',
  'documenttype',
  'storagepath',
  'customfield',
  'note',
  'paperlesstask',
];
const ONLY_VIEWED = ['savedview', 'uisettings', 'user', 'group'];

/** What apps go by to show or hide their buttons. */
export function permissionNames(who: Actor): string[] {
  const verbs = hasRole(who, 'editor') ? ['view', 'add', 'change', 'delete'] : ['view'];
  return [
    ...EDITED.flatMap((thing) => verbs.map((verb) => `${verb}_${thing}`)),
    ...ONLY_VIEWED.map((thing) => `view_${thing}`),
  ];
}
