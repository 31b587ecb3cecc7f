import { Parser } from 'saxen';
import { BiomError } from '#biometry';
import type { ExportNode } from '../document.js';
import { damaged } from '../refusals.js';

const MAX_DEPTH = 32;

/** The parser expands no declared entity and fetches nothing. */
export function parseXml(text: string): ExportNode[] {
  const top = nodeOf('');
  const open = [top];
  const current = (): ExportNode => open.at(-1) ?? top;
  // The parser's own message may quote the file.
  const refuse = (): never => {
    throw damaged('XML');
  };

  const parser = new Parser();
  parser.on('error', refuse);
  parser.on('warn', refuse);
  parser.on('attention', (declaration) => {
    if (!/<!ENTITY/i.test(declaration)) return;
    throw new BiomError('UNREADABLE_FILE', 'This XML declares entities, which no device does. Export it again.');
  });
  parser.on('openTag', (name, attributes, decode) => {
    if (open.length > MAX_DEPTH) {
      throw new BiomError('UNREADABLE_FILE', `This XML is nested over ${MAX_DEPTH} levels deep. Export it again.`);
    }
    const node = nodeOf(name);
    node.children = Object.entries(attributes()).map(([key, value]) => nodeOf(key, decode(value)));
    current().children.push(node);
    open.push(node);
  });
  parser.on('closeTag', () => {
    current().text = current().text.trim();
    open.pop();
  });
  parser.on('text', (characters, decode) => (current().text += decode(characters)));
  parser.on('cdata', (characters) => (current().text += characters));
  parser.parse(text.trim());
  return open.length === 1 ? top.children : refuse();
}

const nodeOf = (name: string, text = ''): ExportNode => ({
  name: name.slice(name.indexOf(':') + 1),
  text: text.trim(),
  children: [],
});
