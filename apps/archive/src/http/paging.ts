import type { Listing } from '#archive-api';
import { MAX_ID, Refusal, wholeNumber } from './refusals.js';

const PAGE_SIZE = { usual: 25, most: 100_000 };

export class Paging {
  readonly size: number;
  readonly offset: number;
  readonly #page: number;

  constructor(private readonly url: URL) {
    const number = wholeNumber(1, MAX_ID);
    const page = number.safeParse(url.searchParams.get('page') || 1).data;
    if (!page) throw invalidPage();
    this.#page = page;
    this.size = Math.min(number.safeParse(url.searchParams.get('page_size')).data ?? PAGE_SIZE.usual, PAGE_SIZE.most);
    this.offset = (page - 1) * this.size;
  }

  listing<Item>(count: number, results: Item[]): Listing<Item> {
    if (this.offset > 0 && this.offset >= count) throw invalidPage();
    const next = this.offset + this.size < count ? this.link(this.#page + 1) : null;
    return { count, next, previous: this.#page > 1 ? this.link(this.#page - 1) : null, results };
  }

  /** For short lists, which are read whole. */
  of<Item extends { id: number }>(items: Item[]): Listing<Item> & { all: number[] } {
    const page = items.slice(this.offset, this.offset + this.size);
    return { ...this.listing(items.length, page), all: items.map(({ id }) => id) };
  }

  private link(page: number): string {
    const url = new URL(this.url);
    url.searchParams.set('page', String(page));
    return url.href;
  }
}

function invalidPage(): Refusal {
  return new Refusal(404, { detail: 'Invalid page.' });
}
