import { isAbsolute, join, relative } from 'node:path';
import { Gemini } from '#gemini';
import { PACKAGE_ROOT, type Settings } from '#settings';

export function banner(settings: Settings, port: number, dataFolder: string | null): string {
  const host = ['0.0.0.0', '::'].includes(settings.HOST) ? '127.0.0.1' : settings.HOST;
  const site = `http://${host.includes(':') ? `[${host}]` : host}`;
  const url = `${site}:${port}`;
  const key = settings.BIOMAPI_REQUIRE_KEY ? ' -H "Authorization: Bearer $BIOMAPI_KEY"' : '';
  const reading = new Gemini(settings).hasServerKey
    ? `Reports go to Google (${settings.GEMINI_MODEL}) and are checked here.`
    : 'Reports are read on this machine.';
  return [
    `BiomAPI is ready at ${url}${settings.PUBLIC_URL ? ` (public: ${settings.PUBLIC_URL})` : ''}`,
    '',
    `  curl${key} -F ${quoted(`file=@${samplePath()}`)} ${url}/api/v1/biom/process`,
    '',
    `${reading}${dataFolder ? ` Data folder: ${dataFolder}` : ''}`,
    ...(settings.ARCHIVE_PORT ? [`The archive is at ${site}:${settings.ARCHIVE_PORT}`] : []),
    'Ctrl-C stops it.',
  ].join('\n');
}

function samplePath(): string {
  const sample = join(PACKAGE_ROOT, 'samples', 'iolmaster-700.pdf');
  const nearby = relative(process.cwd(), sample);
  return nearby.startsWith('samples') && !isAbsolute(nearby) ? nearby : sample;
}

function quoted(argument: string): string {
  if (/^[\w@=./-]+$/.test(argument)) return argument;
  return process.platform === 'win32' ? `"${argument}"` : `'${argument.replaceAll("'", `'\\''`)}'`;
}
