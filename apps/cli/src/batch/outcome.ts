import type { BiomResult, Verification } from '#biometry';
import { pinContext } from '#client';
import { EXIT } from '../exit-codes.js';
import { linesOf, type Failure } from '../failure.js';
import type { Line } from '../terminal/output.js';
import { resultTable } from '../terminal/result-table.js';
import { columns } from '../terminal/text.js';

/** One JSON line of `read`, `process` and `retrieve`. Scripts depend on these keys. */
export interface Outcome {
  source: string;
  status: Verification['status'] | 'failed';
  link: string | null;
  calculator_link: string | null;
  saved_as: string | null;
  error: Failure | null;
  result: BiomResult | null;
}

export interface Server {
  baseUrl: string;
  calculatorUrl: string | null;
}

/** The links carry no `#biomctx`: the share holds the initials and id, so a link need not show them. */
export function linksOf({ biompin }: BiomResult, server?: Server): Pick<Outcome, 'link' | 'calculator_link'> {
  if (!biompin || !server) return { link: null, calculator_link: null };
  return {
    link: server.baseUrl + pinContext.buildUrl(biompin.pin),
    calculator_link: server.calculatorUrl && pinContext.buildCalculatorUrl(server.calculatorUrl, biompin.pin),
  };
}

export function exitCodeOf(statuses: Outcome['status'][]): number {
  if (statuses.includes('failed')) return EXIT.failed;
  return statuses.includes('review') ? EXIT.needsReview : EXIT.ok;
}

export function describe({ source, result, error, link, calculator_link, saved_as }: Outcome): Line[] {
  const facts = [
    ['BiomPIN', result?.biompin && `${result.biompin.pin} (until ${result.biompin.expires_at.slice(0, 10)})`],
    ['Link', link],
    ['Calculator', calculator_link],
    ['Saved as', saved_as],
  ].filter((row): row is string[] => Boolean(row[1]));
  return [
    { text: source, style: 'heading' },
    ...(result ? resultTable(result) : []),
    ...columns(facts),
    ...(error ? linesOf(error) : []).map((text, index): Line => ({
      text: index ? text : `FAILED: ${text}`,
      style: 'bad',
    })),
    '',
  ];
}
