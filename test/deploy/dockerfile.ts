import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { PACKAGE_ROOT } from '#settings';
import { projectFile } from './tools.js';

/** A stage of the Dockerfile, with a folder for its file system. */
export interface Stage {
  root: string;
  workdir: string;
  env: Record<string, string>;
  user?: { uid: number; gid: number };
  command?: string[];
  healthCheck?: string[];
}

const isRoot = process.getuid?.() === 0;

function linesOf(file: string): string[] {
  return projectFile(file).match(/^[^#\s].*/gm)!;
}

/** As Docker decides it: the last pattern that matches the path, or a folder above it, wins. */
function isInContext(path: string): boolean {
  const last = linesOf('.dockerignore').findLast((line) => {
    const glob = line.replace(/^!/, '').replaceAll('.', '\\.');
    const pattern = glob.replace(/\*\*\/|\*/g, (stars) => (stars === '*' ? '[^/]*' : '(.*/)?'));
    return new RegExp(`^${pattern}(/|$)`).test(path);
  });
  return path === '' || (last?.startsWith('!') ?? true);
}

/** Moves the absolute paths in a command or a variable into the stage's folder. */
function inside({ root }: Stage, text: string): string {
  return text.replace(/(?<=^|\s)\//g, `${root}/`);
}

function copy(stage: Stage, words: string[], stages: Map<string, Stage>): void {
  const from = stages.get(words[0]!.replace('--from=', ''));
  const target = words.at(-1)!;
  for (const source of words.slice(from ? 1 : 0, -1)) {
    cpSync(
      join(from?.root ?? PACKAGE_ROOT, source),
      join(stage.workdir, target, target.endsWith('/') ? basename(source) : ''),
      {
        recursive: true,
        verbatimSymlinks: true,
        filter: (path) => from !== undefined || isInContext(relative(PACKAGE_ROOT, path)),
      },
    );
  }
}

function run(stage: Stage, command: string): void {
  // Only root can give a folder away, and anyone else will be its user anyway.
  const script = inside(stage, isRoot ? command : command.replace(/ -[og] \d+/g, ''));
  const env = { ...process.env, NODE_ENV: undefined, ...stage.env };
  execFileSync('sh', ['-c', script], { cwd: stage.workdir, env, stdio: 'inherit' });
}

/** Follows the Dockerfile on this machine, with its Node in place of the base image. Gives the last stage. */
export function buildWithoutDocker(folder: string): Stage {
  const stages = new Map<string, Stage>();
  let stage!: Stage;
  for (const line of linesOf('Dockerfile')) {
    const [instruction, ...words] = line.split(' ');
    const list = (): string[] => JSON.parse(line.slice(line.indexOf('[')));
    if (instruction === 'FROM') {
      const name = words[2] ?? 'image';
      stages.set(name, (stage = { root: join(folder, name), workdir: join(folder, name), env: {} }));
    } else if (instruction === 'WORKDIR') mkdirSync((stage.workdir = inside(stage, words[0]!)), { recursive: true });
    else if (instruction === 'COPY') copy(stage, words, stages);
    else if (instruction === 'RUN') run(stage, words.join(' '));
    else if (instruction === 'ENV') {
      for (const [name, value] of words.map((pair) => pair.split('='))) stage.env[name!] = inside(stage, value!);
    } else if (instruction === 'USER') {
      const [uid, gid] = words[0]!.split(':').map(Number);
      stage.user = { uid: uid!, gid: gid! };
    } else if (instruction === 'HEALTHCHECK') stage.healthCheck = list();
    else if (instruction === 'CMD') stage.command = list();
    else if (instruction !== 'EXPOSE') throw new Error(`This check cannot follow: ${line}`);
  }
  return stage;
}
