import type { ExportNode } from '../document.js';
import { cutOff } from '../refusals.js';

/** A node for each section, with its keys. The usual libraries would merge the sections and keys that repeat. */
export function parseIni(text: string): ExportNode[] {
  const sections: ExportNode[] = [];
  const lines = text.split('\n').map((line) => line.trim());
  for (const [index, line] of lines.entries()) {
    if (line === '' || /^[;#]/.test(line)) continue;
    const mayBeCut = index === lines.length - 1;
    const [section, equals] = [/^\[([^\]]*)\]$/.exec(line)?.[1], line.indexOf('=')];
    if (section !== undefined) sections.push({ name: section.trim(), text: '', children: [] });
    else if (equals > 0) {
      const [name, value] = [line.slice(0, equals).trim(), line.slice(equals + 1).trim()];
      sections.at(-1)?.children.push({ name, text: value.replace(/^"(.*)"$/, '$1').trim(), children: [], mayBeCut });
    } else if (mayBeCut) throw cutOff('INI');
  }
  return sections;
}
