import { execFileSync } from 'node:child_process';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { PACKAGE_ROOT, parseSettings, SETTING_NAMES } from '#settings';
import { scratchFolder } from '../support/stores.js';
import { APPS, composeWith, SECRETS } from './compose.js';
import { modelOf, typeErrorsIn } from './manifest-types.js';
import { lacks, projectFile } from './tools.js';

const { services } = composeWith(SECRETS);

/** The overlay that holds all of the base, with these components' lines uncommented as an operator would. */
function render(...components: string[]): any[] {
  const folder = scratchFolder();
  try {
    cpSync(join(PACKAGE_ROOT, 'deploy/kubernetes'), folder, { recursive: true });
    const base = components.reduce(
      (text, name) => text.replace(`# - ../${name}\n`, `- ../${name}\n`),
      projectFile('deploy/kubernetes/base/kustomization.yaml'),
    );
    writeFileSync(join(folder, 'base/kustomization.yaml'), base);
    const rendered = execFileSync('kubectl', ['kustomize', join(folder, 'with-stores')]);
    return parseAllDocuments(String(rendered)).map((document) => document.toJS());
  } finally {
    rmSync(folder, { recursive: true });
  }
}

describe.skipIf(lacks('kubectl'))('the Kubernetes manifests', () => {
  let manifests: any[];
  const all = (kind: string): any[] => manifests.filter((item) => item.kind === kind);
  const named = (kind: string, name: string): any => all(kind).find(({ metadata }) => metadata.name === name);
  const workloads = (): any[] => [...all('Deployment'), ...all('StatefulSet')];
  const podOf = (name: string): any => workloads().find(({ metadata }) => metadata.name === name).spec.template;

  beforeAll(() => void (manifests = render('archive', 'archive-inbox')));

  it('have nothing of the archive unless asked, and change nothing else for it', () => {
    const byDefault = render();
    expect(JSON.stringify(byDefault)).not.toMatch(/archive/i);
    expect(manifests).toEqual(expect.arrayContaining(byDefault));
    expect(JSON.stringify(render('archive'))).not.toMatch(/inbox|ARCHIVE_ADMIN/i);
  });

  it('mount the watched folder where the archive looks, from a claim that its replicas can share', () => {
    const { containers, volumes } = podOf('archive').spec;
    const mountPath = containers[0].env.find(({ name }: any) => name === 'ARCHIVE_INBOX').value;
    expect(containers[0].volumeMounts).toEqual([{ name: volumes[0].name, mountPath }]);
    const claim = named('PersistentVolumeClaim', volumes[0].persistentVolumeClaim.claimName);
    expect(claim.spec.accessModes).toEqual(['ReadWriteMany']);
  });

  it('fit the schemas of Kubernetes', async () => {
    for (const item of manifests) {
      const Model = (await import(modelOf(item)))[item.kind];
      expect(() => new Model(item).validate(), `${item.kind} ${item.metadata.name}`).not.toThrow();
    }
  });

  it('have no misspelt key', () => {
    const misspelt = JSON.parse(JSON.stringify(named('Deployment', 'worker')).replace('livenessProbe', 'livenesProbe'));
    expect(typeErrorsIn([...manifests, misspelt])).toEqual([expect.stringContaining('livenesProbe')]);
  });

  it.each([...APPS, 'archive'])('run the %s as Compose does, with real settings, probes and time to drain', (app) => {
    const { spec } = podOf(app);
    const [{ command, env, envFrom, ports, lifecycle, ...container }] = spec.containers;
    expect(command).toEqual(services[app].command);

    const { data } = named('ConfigMap', envFrom[0].configMapRef.name);
    expect(SETTING_NAMES).toEqual(expect.arrayContaining([...Object.keys(data), ...env.map(({ name }: any) => name)]));
    const own = Object.fromEntries(env.map(({ name, value }: any) => [name, value]));
    const settings = parseSettings({
      ...data,
      ...own,
      METRICS_PORT: /METRICS_PORT=(\d+)/.exec(projectFile('Dockerfile'))![1],
    });
    const listensOn = {
      gateway: settings.PORT,
      'pin-service': settings.PIN_SERVICE_PORT,
      archive: settings.ARCHIVE_PORT,
    }[app];
    expect(Object.fromEntries(ports.map(({ name, containerPort }: any) => [name, containerPort]))).toEqual({
      operations: settings.METRICS_PORT,
      http: listensOn,
    });
    const { hostname, port } = new URL(settings.PIN_SERVICE_URL![0]!);
    expect(named('Service', hostname).spec.ports[0].port).toBe(Number(port));
    expect(spec.enableServiceLinks).toBe(false);

    expect(container.livenessProbe.httpGet).toEqual({ path: '/livez', port: 'operations' });
    expect(container.readinessProbe.httpGet).toEqual({ path: '/readyz', port: 'operations' });
    const pause = Number(lifecycle.preStop.exec.command[1]);
    expect(spec.terminationGracePeriodSeconds).toBeGreaterThan(pause + settings.SHUTDOWN_TIMEOUT_SECONDS);
    expect(named('PodDisruptionBudget', app).spec.selector.matchLabels).toEqual(podOf(app).metadata.labels);
    expect(container.image).toBe(podOf('gateway').spec.containers[0].image);
    if (APPS.includes(app)) expect(named('HorizontalPodAutoscaler', app).spec.scaleTargetRef.name).toBe(app);
  });

  it('run the stores as Compose does', () => {
    for (const store of ['redis', 'postgres'])
      expect(podOf(store).spec.containers[0].image).toBe(services[store].image);
    expect(podOf('redis').spec.containers[0].args).toEqual(
      composeWith({ ...SECRETS, REDIS_PASSWORD: '$(REDISCLI_AUTH)' }).services.redis.command,
    );
  });

  it('run nothing as root or without bounds, and hold no secret', () => {
    expect(all('Secret')).toEqual([]);
    for (const { spec } of workloads()) {
      expect(spec.selector.matchLabels).toEqual(spec.template.metadata.labels);
      expect(spec.template.spec).toMatchObject({
        securityContext: { runAsNonRoot: true },
        containers: [
          {
            securityContext: { readOnlyRootFilesystem: true, allowPrivilegeEscalation: false },
            resources: { requests: { cpu: expect.any(String) }, limits: { memory: expect.any(String) } },
          },
        ],
      });
    }
  });

  it('let each part reach what it needs through its Service, and nothing else', () => {
    const selects = ({ matchLabels, matchExpressions }: any, app: string): boolean =>
      matchExpressions ? matchExpressions[0].values.includes(app) : (matchLabels?.app ?? app) === app;
    const allows = (app: string, way: 'ingress' | 'egress', other: string, port: number): boolean =>
      all('NetworkPolicy')
        .flatMap(({ spec }) => (selects(spec.podSelector, app) ? (spec[way] ?? []) : []))
        .filter(({ ports }) => ports.some((allowed: any) => allowed.port === port))
        .some(
          ({ from, to = from }) => !to || to.some((peer: any) => peer.podSelector && selects(peer.podSelector, other)),
        );
    expect(all('NetworkPolicy').map(({ spec }) => spec)).toContainEqual(
      expect.objectContaining({ podSelector: {}, policyTypes: ['Ingress', 'Egress'] }),
    );

    const open = all('Service').flatMap(({ spec: { selector, ports } }) => {
      const target = podOf(selector.app).spec.containers[0].ports.find(({ name }: any) => name === ports[0].targetPort);
      return workloads()
        .map(({ metadata }) => metadata.name)
        .filter((from) => allows(from, 'egress', selector.app, target.containerPort))
        .filter((from) => allows(selector.app, 'ingress', from, target.containerPort))
        .map((from) => `${from} > ${selector.app}`);
    });
    expect(open.sort()).toEqual([
      'archive > pin-service',
      'archive > postgres',
      'archive > redis',
      'gateway > pin-service',
      'gateway > redis',
      'pin-service > postgres',
      'worker > pin-service',
      'worker > redis',
    ]);
  });

  it('scale the workers by a metric that the manual lists', () => {
    const { metrics } = named('HorizontalPodAutoscaler', 'worker').spec;
    const { name } = metrics.find(({ type }: any) => type === 'External').external.metric;
    expect(projectFile('docs/operations.md')).toContain(`| \`${name}\``);
  });
});
