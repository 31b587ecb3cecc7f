import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { PACKAGE_ROOT } from '#settings';

export const run = promisify(execFile);
export const manifest = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8'));
export const DEPENDENCIES = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });

export interface Installed {
  /** A project that depends on the package. */
  project: string;
  root: string;
  files: string[];
}

/** Packs the built tree and unpacks it beside links to its production dependencies, with no network. */
export async function install(scratch: string): Promise<Installed> {
  // From a copy without scripts: some npm versions run `prepare` despite --ignore-scripts, under other tests' feet.
  const copy = join(scratch, 'source');
  const filter = (path: string): boolean => !['node_modules', '.git'].includes(basename(path)) || path === PACKAGE_ROOT;
  cpSync(PACKAGE_ROOT, copy, { recursive: true, filter });
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const flags = ['--json', '--offline', '--no-update-notifier', `--cache=${join(scratch, 'cache')}`];
  const { stdout } = await run('npm', ['pack', ...flags], { cwd: copy });
  const [{ filename, files }] = Object.values(JSON.parse(stdout)) as [{ filename: string; files: { path: string }[] }];

  const project = join(scratch, 'project');
  const root = join(project, 'node_modules', manifest.name);
  mkdirSync(root, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  await run('tar', ['-xzf', join(copy, filename), '-C', root, '--strip-components=1']);
  for (const name of DEPENDENCIES) {
    const [source, link] = [PACKAGE_ROOT, project].map((folder) => join(folder, 'node_modules', name)) as [
      string,
      string,
    ];
    if (!existsSync(source)) continue;
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(source, link);
  }
  return { project, root, files: files.map(({ path }) => path) };
}
