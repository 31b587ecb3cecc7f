import type { Stats } from 'node:fs';
import { access, constants, lstat, mkdir, readdir, readFile, realpath, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { BiomError, isLeftover } from '#biometry';
import { baseNameOf } from '#http';
import { ReadingPool } from '#reading';
import { outageLogger } from '#service';
import { SETTINGS, SetupError, type Settings } from '#settings';
import { looksFinished, MAX_FILE_BYTES, whyRefused } from './file-type.js';
import { Intake } from './intake.js';
import { filesBeingWritten } from './open-files.js';
import { Tasks } from './tasks.js';

const LOOK_EVERY_MS = 1000;
/** A file that lacks its end is waited for this many times longer, and then kept as it is. */
const PATIENCE_WITH_UNFINISHED = 60;

interface Sighting {
  signature: string;
  dueAt: number;
  waitedLonger: boolean;
}

const signatureOf = ({ ino, size, mtimeMs }: Stats): string => `${ino} ${size} ${mtimeMs}`;

/** Polls, since change events do not cross network shares. A file is removed only after its transaction has committed. */
@Injectable()
export class WatchedFolder implements OnApplicationBootstrap, OnModuleDestroy {
  #seen = new Map<string, Sighting>();
  #stopping = false;
  readonly #logFailure = outageLogger('watched folder');

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly intake: Intake,
    private readonly tasks: Tasks,
    private readonly pool: ReadingPool,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    const given = this.settings.ARCHIVE_INBOX;
    if (!given) return;
    try {
      await mkdir(given, { recursive: true });
      await access(given, constants.R_OK | constants.W_OK);
    } catch (error) {
      throw new SetupError(
        `ARCHIVE_INBOX must be a folder that this user can change (${(error as NodeJS.ErrnoException).code}).`,
      );
    }
    void this.watch(await realpath(given));
  }

  onModuleDestroy(): void {
    this.#stopping = true;
  }

  private async watch(folder: string): Promise<void> {
    for (; !this.#stopping; await sleep(LOOK_EVERY_MS)) await this.look(folder).catch(this.#logFailure);
  }

  private async look(folder: string): Promise<void> {
    const seen = new Map<string, Sighting>();
    for await (const [path, stats] of filesIn(folder)) {
      const [signature, before] = [signatureOf(stats), this.#seen.get(path)];
      seen.set(
        path,
        before?.signature === signature
          ? before
          : { signature, dueAt: Date.now() + this.settleMs, waitedLonger: false },
      );
    }
    this.#seen = seen;

    const due = [...seen].filter(([, { dueAt }]) => dueAt <= Date.now());
    if (due.length === 0) return;
    const beingWritten = await filesBeingWritten(folder);
    for (const [path, sighting] of due) {
      if (!this.#stopping && !beingWritten.has(path)) await this.take(path, sighting).catch(this.#logFailure);
    }
  }

  private async take(path: string, sighting: Sighting): Promise<void> {
    const isUnchanged = async (): Promise<boolean> => signatureOf(await lstat(path)) === sighting.signature;
    const { size } = await lstat(path);
    const bytes = size > MAX_FILE_BYTES ? Buffer.alloc(0) : await readFile(path);
    if (!(await isUnchanged())) return;
    if (!sighting.waitedLonger && !(await this.isWhole(bytes))) {
      Object.assign(sighting, { waitedLonger: true, dueAt: Date.now() + this.settleMs * PATIENCE_WITH_UNFINISHED });
      return;
    }

    const filename = baseNameOf(basename(path));
    const message = whyRefused(filename, bytes, size);
    const outcome = message
      ? ({ filename, status: 'refused', message: `${message} It was left in the watched folder.` } as const)
      : await this.intake.accept(null, { filename, bytes, conflict: 'ask' });
    if (outcome.status !== 'stored') await this.tasks.recordFailure(null, outcome);
    // Dealt with, even if it stays where it is.
    sighting.dueAt = Infinity;
    const isSafe = outcome.status === 'stored' || (outcome.status === 'duplicate' && !outcome.in_trash);
    if (isSafe && (await isUnchanged())) await rm(path, { force: true });
  }

  /** DICOM and TIFF have no end mark: only decoding them shows that they are cut off. */
  private async isWhole(bytes: Buffer): Promise<boolean> {
    const isOtherFault = (error: unknown): boolean => error instanceof BiomError && error.code !== 'UNREADABLE_FILE';
    return looksFinished(bytes) && this.pool.prepare(bytes).then(() => true, isOtherFault);
  }

  private get settleMs(): number {
    return this.settings.ARCHIVE_INBOX_SETTLE_SECONDS * 1000;
  }
}

/** Links are not followed, and a folder that cannot be read does not stop the others. */
async function* filesIn(folder: string): AsyncGenerator<[path: string, stats: Stats]> {
  for (const name of await readdir(folder).catch(() => [])) {
    const path = join(folder, name);
    const stats = isLeftover(name) ? null : await lstat(path).catch(() => null);
    if (stats?.isDirectory()) yield* filesIn(path);
    else if (stats?.isFile()) yield [path, stats];
  }
}
