import type { Page } from '#pages';

export interface Reader {
  name: string;
  /** How well this reader fits the page, or null to decline. The highest weight wins. */
  weigh(page: Page): number | null;
}

export interface DateParser {
  name: string;
  weight: number;
  /** Every ISO date that the text could mean; none to decline. */
  parse(text: string): string[];
}

/** A plug-in module's default export. */
export interface Plugin {
  readers?: Reader[];
  dateParsers?: DateParser[];
}
