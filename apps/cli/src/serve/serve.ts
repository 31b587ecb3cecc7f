import { parseSettings, readEnvironment, type Environment, type Settings } from '#settings';
import { banner } from './banner.js';
import { DataFolder, defaultDataFolder } from './data-folder.js';
import { EmbeddedPostgres } from './embedded-postgres.js';
import { checkPort, freePort } from './free-port.js';
import { ServiceProcess } from './service-process.js';
import { Supervisor } from './supervisor.js';

/** Someone at a terminal is waiting. Queued jobs are kept, and go on after the next start. */
const SHUTDOWN_TIMEOUT_SECONDS = '5';

/** Runs every service on this machine, and supplies whatever the settings leave open. */
export async function serve(): Promise<void> {
  const environment = readEnvironment();
  const settings = parseSettings(environment);
  const port = await checkPort(settings.HOST, settings.PORT);
  const hasOwnTables = !settings.REDIS_URL || !settings.PIN_SERVICE_URL || settings.ARCHIVE_PORT !== undefined;
  const needsDatabase = hasOwnTables && !settings.DATABASE_URL;
  const needsFolder = needsDatabase || !settings.BIOMAPI_SECRET;
  const folder = needsFolder ? await DataFolder.lock(settings.BIOMAPI_DATA_DIR ?? defaultDataFolder()) : null;

  const supervisor = new Supervisor();
  const stop = (): Promise<void> => supervisor.stop().then(folder?.unlock);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => void stop().then(() => process.exit(0)));

  try {
    const env: Environment = {
      ...environment,
      PORT: String(port),
      BIOMAPI_SECRET: settings.BIOMAPI_SECRET ?? folder?.secret('secret'),
      SHUTDOWN_TIMEOUT_SECONDS: environment.SHUTDOWN_TIMEOUT_SECONDS || SHUTDOWN_TIMEOUT_SECONDS,
    };
    if (folder && needsDatabase) {
      const postgres = new EmbeddedPostgres(folder.path, folder.secret('postgres-password'));
      await supervisor.run('database', postgres);
      env.DATABASE_URL = postgres.url;
    }
    await startServices(supervisor, settings, env);
    if (!supervisor.isStopping) console.log(banner(settings, port, folder?.path ?? null));
  } catch (error) {
    if (supervisor.isStopping) return;
    await stop();
    throw error;
  }
}

async function startServices(supervisor: Supervisor, settings: Settings, env: Environment): Promise<void> {
  const apps = ['gateway', 'worker'];
  if (!settings.PIN_SERVICE_URL) {
    apps.push('pin-service');
    env.PIN_SERVICE_HOST = '127.0.0.1';
    env.PIN_SERVICE_PORT ||= String(await freePort());
    env.PIN_SERVICE_URL = `http://127.0.0.1:${env.PIN_SERVICE_PORT}`;
  }
  if (settings.ARCHIVE_PORT !== undefined) apps.push('archive');
  const start = (app: string): Promise<void> => {
    const metricsPort = settings.METRICS_PORT ? String(settings.METRICS_PORT + apps.indexOf(app)) : '';
    return supervisor.run(app, new ServiceProcess(app, { ...env, METRICS_PORT: metricsPort }));
  };
  await Promise.all(apps.toReversed().map(start));
}
