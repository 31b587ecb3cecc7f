import { parse } from 'yaml';
import { projectFile } from './tools.js';

export const APPS = ['gateway', 'worker', 'pin-service'];

export const SECRETS = {
  BIOMAPI_SECRET: 'a-secret-for-tests-only',
  POSTGRES_PASSWORD: 'postgres-test-password',
  REDIS_PASSWORD: 'redis-test-password',
};

/** docker-compose.yml with its variables filled in, as Compose does it. */
export function composeWith(variables: Record<string, string>): any {
  const fill = (_: string, name: string, kind: string, text: string): string => {
    if (!variables[name] && kind === '?') throw new Error(text);
    return variables[name] || text;
  };
  return parse(projectFile('docker-compose.yml').replace(/\$\{(\w+):([-?])([^}]*)\}/g, fill), { merge: true });
}
