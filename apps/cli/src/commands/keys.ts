import { digestOfKey, newApiKey } from '#settings';

export function newKey(user: string): void {
  const key = newApiKey();
  const entry = { [`sha256:${digestOfKey(key).toString('hex')}`]: { user_id: user } };
  console.log(`Give this key to its user. It is not stored, and cannot be shown again:\n\n${key}\n`);
  console.log(`Add this entry to the server's API_KEYS_JSON:\n\n${JSON.stringify(entry)}`);
}
