import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { layOut } from './layout.js';
import { llmsFiles } from './llms.js';
import { LOGO, STYLESHEET } from './look.js';
import { parsePage, readManual } from './pages.js';

export interface Resource {
  status: 200 | 404;
  /** An extension, or a media type. */
  type: string;
  body: string | Buffer;
}

/** Gives what stands at a URL's path. */
export type Site = (path: string) => Resource;

const NOT_FOUND = parsePage('not-found', '# No such page\n\nThe contents list every page of the manual.');
const IMAGE = /^[\w-][\w.-]*\.(png|jpe?g|webp|svg)$/;

export function buildSite(folder: string, publicUrl: string): Site {
  const manual = readManual(folder);
  const resources = new Map<string, Resource>();
  const add = (path: string, type: string, body: Resource['body']): unknown =>
    resources.set(path, { status: 200, type, body });

  for (const page of [manual.index, ...manual.pages]) {
    add(page === manual.index ? '/docs/' : `/docs/${page.name}`, 'html', layOut(page, manual));
    add(`/docs/${page.name}.md`, 'txt', page.markdown);
  }
  const images = join(folder, 'images');
  for (const file of existsSync(images) ? readdirSync(images).filter((name) => IMAGE.test(name)) : []) {
    add(`/docs/images/${file}`, extname(file), readFileSync(join(images, file)));
  }
  for (const [file, text] of Object.entries(llmsFiles(manual, publicUrl))) add(`/${file}`, 'txt', text);
  add('/docs/manual.css', 'css', STYLESHEET);
  add('/docs/logo.svg', 'svg', LOGO);

  const notFound: Resource = { status: 404, type: 'html', body: layOut(NOT_FOUND, manual, '/docs/') };
  return (path) => resources.get(path) ?? notFound;
}
