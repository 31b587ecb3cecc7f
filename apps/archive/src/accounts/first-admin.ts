import { timingSafeEqual } from 'node:crypto';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import type { Account } from '#archive-api';
import { digestOfKey, SETTINGS, SetupError, type Settings } from '#settings';
import { forbidden, invalid } from '../http/refusals.js';
import { FileKey } from '../store/file-key.js';
import { THE_ARCHIVE } from '../store/store.js';
import { Logins } from './logins.js';
import { newUser, Users } from './users.js';

/** Makes the first admin from the settings, or for whoever can read the code that is printed at start. */
@Injectable()
export class FirstAdmin implements OnModuleInit {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly users: Users,
    private readonly logins: Logins,
    private readonly key: FileKey,
  ) {}

  async onModuleInit(): Promise<void> {
    if (!(await this.users.areNone())) return;
    const { ARCHIVE_ADMIN_USER: username, ARCHIVE_ADMIN_PASSWORD: password } = this.settings;
    if (!username && !password) {
      return console.log(`The archive has no user yet. Its set-up page asks for this one-time code: ${this.code}`);
    }
    const admin = newUser.safeParse({ username: username ?? '', password: password ?? '', role: 'admin' });
    const [issue] = admin.error?.issues ?? [];
    if (issue)
      throw new SetupError(`ARCHIVE_ADMIN_${issue.path[0] === 'username' ? 'USER' : 'PASSWORD'}: ${issue.message}`);
    await this.users.create(THE_ARCHIVE, admin.data!, true);
  }

  async claim(code: string, user: { username: string; password: string }, address: string | null): Promise<Account> {
    const isDone = forbidden('The archive has been set up already. Log in.');
    if (!(await this.users.areNone())) throw isDone;
    const plain = (text: string): Buffer => digestOfKey(text.toLowerCase().replace(/[\s-]/g, ''));
    const isRight = (): Promise<true | null> => Promise.resolve(timingSafeEqual(plain(code), plain(this.code)) || null);
    if (!(await this.logins.throttled(' set-up', address, isRight))) {
      throw invalid('code', 'This is not the code that the archive printed when it started.');
    }
    const admin = await this.users.create({ id: null, address }, { ...user, role: 'admin' }, true);
    if (!admin) throw isDone;
    return admin;
  }

  /** The same on every replica, and of no use once there is a user. */
  private get code(): string {
    return this.key
      .derive('set-up code')
      .toString('hex', 0, 8)
      .replace(/(.{4})(?=.)/g, '$1-');
  }
}
