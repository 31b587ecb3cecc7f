import { spawnSync } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { DCLinter } from 'dclint';
import { describe, expect, it } from 'vitest';
import { PACKAGE_ROOT, parseSettings, SETTING_NAMES } from '#settings';
import { scratchFolder } from '../support/stores.js';
import { APPS, composeWith, SECRETS } from './compose.js';
import { lacks, projectFile } from './tools.js';

const { services, networks, volumes } = composeWith(SECRETS);
const text = projectFile('docker-compose.yml');

function canReach(from: string, to: string): boolean {
  return services[from].networks.some((network: string) => services[to].networks.includes(network));
}

async function inFolderWith<Value>(
  files: Record<string, string>,
  use: (folder: string) => Value | Promise<Value>,
): Promise<Value> {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

describe('docker-compose.yml', () => {
  // The services stand in the order that a request meets them, and the published address comes from .env.
  const rules = {
    'top-level-properties-order': 0,
    'services-alphabetical-order': 0,
    'service-keys-order': 0,
    'no-unbound-port-interfaces': 0,
  } as const;
  const lint = (content: string): Promise<string[]> =>
    inFolderWith({ 'docker-compose.yml': content }, async (folder) => {
      const results = await new DCLinter({ rules, quiet: true, debug: false, exclude: [] }).lintFiles([folder], false);
      return results.flatMap(({ messages }) => messages.map(({ rule, message }) => `${rule}: ${message}`));
    });

  it('passes dclint, which would catch a misspelt key', async () => {
    expect(await lint(text)).toEqual([]);
    expect(await lint(text.replace('stop_signal', 'stop_singal'))).not.toEqual([]);
  });

  it.skipIf(lacks('docker-compose'))(
    'is accepted by Compose, but not with the example secrets left empty',
    async () => {
      const check = (env: string): Promise<{ status: number | null; stderr: string }> =>
        // Compose 1, which Debian has, does not know `name`.
        inFolderWith({ 'docker-compose.yml': text.replace(/^name: .*/m, ''), '.env': env }, (cwd) =>
          spawnSync('docker-compose', ['config', '-q'], { cwd, env: { PATH: process.env.PATH }, encoding: 'utf8' }),
        );
      const filled = projectFile('.env.example').replace(/^\w+=$/gm, '$&0123456789abcdef');
      expect(await check(filled)).toMatchObject({ status: 0 });
      expect((await check(projectFile('.env.example'))).stderr).toMatch(/Set \w+ in \.env/);
    },
  );

  it.each(Object.keys(SECRETS))('has no default for %s', (name) => {
    expect(() => composeWith({ ...SECRETS, [name]: '' })).toThrow(`Set ${name} in .env`);
    expect(text).not.toContain(`${name}:-`);
    expect(parseEnv(projectFile('.env.example'))).toHaveProperty(name, '');
  });

  it.each(Object.keys(services))('names only what exists, and checks the health of %s', (name) => {
    const service = services[name];
    expect(service.healthcheck.test).toBeDefined();
    for (const other of Object.keys(service.depends_on ?? {})) expect(canReach(name, other)).toBe(true);
    expect(Object.keys(networks)).toEqual(expect.arrayContaining(service.networks));
    for (const [source] of (service.volumes ?? []).map((mount: string) => mount.split(':'))) {
      expect(source in volumes || existsSync(join(PACKAGE_ROOT, source)), source).toBe(true);
    }
  });

  it.each([...APPS, 'archive'])('gives the %s real settings, and time to drain', (app) => {
    const { environment, command, stop_grace_period } = services[app];
    expect(SETTING_NAMES).toEqual(expect.arrayContaining(Object.keys(environment)));
    expect(existsSync(join(PACKAGE_ROOT, command[1]))).toBe(true);
    const settings = parseSettings(environment);
    expect(parseInt(stop_grace_period)).toBeGreaterThan(settings.SHUTDOWN_TIMEOUT_SECONDS);
    const needs = [
      ...(['pin-service', 'archive'].includes(app) ? [settings.DATABASE_URL!] : []),
      ...(app === 'pin-service' ? [] : [settings.REDIS_URL!, ...settings.PIN_SERVICE_URL!]),
    ];
    for (const url of needs) expect(canReach(app, new URL(url).hostname), url).toBe(true);
  });

  it('publishes only the proxy, on loopback, and lets only the pin-service reach Postgres', () => {
    const byDefault = Object.keys(services).filter((name) => !services[name].profiles);
    expect(byDefault.flatMap((name) => services[name].ports ?? [])).toEqual(['127.0.0.1:8000:8080']);
    expect(byDefault.filter((name) => canReach(name, 'postgres'))).toEqual(['pin-service', 'postgres']);
    expect(projectFile('deploy/nginx.conf')).toContain(`http://gateway:${services.gateway.environment.PORT};`);
  });

  it('has the archive only by its profile: on loopback, past the proxy, and with no default user', () => {
    const { profiles, ports, environment } = services.archive;
    expect(profiles).toEqual(['archive']);
    expect(ports).toEqual([`127.0.0.1:8010:${environment.ARCHIVE_PORT}`]);
    expect([canReach('proxy', 'archive'), parseSettings(environment).TRUST_PROXY]).toEqual([false, 0]);
    expect(text).not.toContain('ARCHIVE_ADMIN');
    expect(Object.keys(parseEnv(projectFile('.env.example'))).join()).not.toMatch(/ARCHIVE|PROFILES/);
  });

  it("has the archive watch a volume that its user owns, or the host's ARCHIVE_INBOX", () => {
    const { archive } = composeWith({ ...SECRETS, ARCHIVE_INBOX: '/srv/scans' }).services;
    const inbox = archive.environment.ARCHIVE_INBOX;
    expect([services.archive.volumes, archive.volumes]).toEqual([[`inbox:${inbox}`], [`/srv/scans:${inbox}`]]);
    expect(projectFile('Dockerfile')).toMatch(new RegExp(`^RUN install -d -o 1000 .* ${inbox}\\b`, 'm'));
  });
});

describe('.env.example', () => {
  it('shows only real settings and variables of the Compose file, with values that are accepted', () => {
    const shown = parseEnv(projectFile('.env.example').replace(/^# (?=\w+=)/gm, '')) as Record<string, string>;
    const known = [...SETTING_NAMES, 'COMPOSE_PROFILES', ...text.match(/(?<=\$\{)\w+/g)!];
    expect(known).toEqual(expect.arrayContaining(Object.keys(shown)));
    expect(parseSettings(shown).TRUST_PROXY).toBe(2);
  });
});
