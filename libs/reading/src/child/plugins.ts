import { existsSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BiomError } from '#biometry';
import type { Plugin } from '#readers';

function locate(name: string): string {
  const isPath = name.startsWith('.') || isAbsolute(name) || (/\.[cm]?js$/.test(name) && existsSync(name));
  return isPath ? pathToFileURL(name).href : import.meta.resolve(name, pathToFileURL(resolve('any.js')).href);
}

function isPlugin(value: unknown): value is Plugin {
  const { readers, dateParsers } = (value ?? {}) as Plugin;
  const lists = [readers, dateParsers].filter((list) => list !== undefined);
  return lists.length > 0 && lists.every((list) => Array.isArray(list));
}

/** `name` is a package or a path, as seen from the working directory. */
export async function loadPlugin(name: string): Promise<Plugin> {
  try {
    const { default: plugin } = (await import(locate(name))) as { default?: unknown };
    if (isPlugin(plugin)) return plugin;
    throw new Error('its default export must be an object with a list of readers or dateParsers');
  } catch (error) {
    const cause = error instanceof Error ? error.message.replace(/ imported from .*/s, '') : String(error);
    throw new BiomError('SERVICE_UNAVAILABLE', `The plug-in "${name}" could not be loaded: ${cause}`);
  }
}
