import { fold, withoutHalves, WORD } from './words.js';

const CONTEXT = 60;
const MAX_FRAGMENTS = 3;
const MAX_FRAGMENT_LENGTH = 300;

const escaped = (text: string): string => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** HTML: a few passages of `text`, escaped, with each hit in `<span class="match">`. */
export function highlight(text: string, words: string[]): string {
  const isHit = (word: string): boolean =>
    words.some((w) => (w.endsWith('*') ? word.startsWith(w.slice(0, -1)) : word === w));
  const fragments: [start: number, end: number][][] = [];
  for (const { 0: word, index } of text.matchAll(WORD)) {
    if (!isHit(fold(word))) continue;
    const open = fragments.at(-1);
    const isNear = open && index - open.at(-1)![1] < 2 * CONTEXT && index - open[0]![0] < MAX_FRAGMENT_LENGTH;
    if (isNear) open.push([index, index + word.length]);
    else if (fragments.length < MAX_FRAGMENTS) fragments.push([[index, index + word.length]]);
    else break;
  }
  return fragments.map((hits) => withoutHalves(markUp(text, hits))).join(' ... ');
}

function markUp(text: string, hits: [number, number][]): string {
  let at = Math.max(0, hits[0]![0] - CONTEXT);
  let html = '';
  for (const [start, end] of hits) {
    html += `${escaped(text.slice(at, start))}<span class="match">${escaped(text.slice(start, end))}</span>`;
    at = end;
  }
  return `${html}${escaped(text.slice(at, at + CONTEXT))}`.replace(/\s+/g, ' ').trim();
}
