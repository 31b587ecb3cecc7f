import { gapX } from '../text/geometry.js';
import type { Sheet } from '../text/sheet.js';
import { phraseText } from '../text/tokens.js';
import { fold } from '../vocabulary/lookup.js';
import { isMeasure } from '../vocabulary/terms.js';

const WHO = /^(name|familyName|patientId|birthDate)$/;

/** A theatre list has a column of patients beside its columns of measurements. */
export function listsSeveralPeople({ rows }: Sheet): boolean {
  const headRows = rows.filter(
    ({ tokens }) => tokens.some(({ term }) => isMeasure(term)) && !tokens.some(({ decimals }) => decimals > 0),
  );
  return headRows.some(({ tokens, index }) =>
    tokens.some((head) => {
      if (!WHO.test(head.term ?? '') || head.introduces) return false;
      const measured = rows.slice(index + 1).filter((row) => row.tokens.some(({ decimals }) => decimals > 0));
      const under = measured.flatMap((row) => row.tokens.find(({ rect }) => gapX(rect, head.rect) < 0) ?? []);
      // Under "Patient" may also stand that patient's own measurements.
      const people = under.filter(
        (token) => token.decimals === 0 && !token.term && !token.unit && token.kind !== 'blank',
      );
      const isColumn = people.length > under.length / 2;
      return isColumn && new Set(people.map((token) => fold(phraseText(token)))).size > 1;
    }),
  );
}
