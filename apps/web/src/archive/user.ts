import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Account } from '#archive-api';

export const UserContext = createContext<Account | null>(null);

/** Only decides what is offered. The service decides what is allowed. */
export function useUser(): Account & { canEdit: boolean; isAdmin: boolean } {
  const user = useContext(UserContext)!;
  return { ...user, canEdit: user.role !== 'viewer', isAdmin: user.role === 'admin' };
}
