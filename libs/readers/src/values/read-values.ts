import { EYES, isAccepted } from '#biometry';
import { fitsLabel } from '../layout/cells.js';
import { isWanted, type Layout, type PlacedCell } from '../layout/layout.js';
import { before, type Token } from '../text/tokens.js';
import { isLength } from '../vocabulary/terms.js';
import { readCurvatures } from './curvatures.js';
import { doubted, readingOf, STANDING, type Reading } from './reading.js';

/** Numbers that mean nothing else on a report, even where their label was not read. */
const TELLING_INDICES = new Set([1.3375, 1.332, 1.3315]);

/** Every labelled value of the report, with all its rivals. */
export function readValues(layout: Layout): Reading[] {
  const cells = layout.cells.filter(isWanted);
  const curvatures = readCurvatures(cells.filter(({ entry }) => !isLength(entry.term)));
  const isByPosition = ({ token }: Reading): boolean => !!token && layout.bandOf(token)?.headings.length === 0;
  return [...cells.flatMap(readLength), ...curvatures]
    .map((reading) => (isByPosition(reading) ? doubted(reading, 'eyeByPosition') : reading))
    .concat(readIndices(layout));
}

function readLength(cell: PlacedCell): Reading[] {
  const { entry, length, eye, title, head } = cell;
  if (!length || !eye || !isLength(entry.term) || entry.qualifiers.includes('posterior')) return [];
  const term = entry.term === 'ACD' && entry.qualifiers.includes('internal') ? 'AQD' : entry.term;
  const reading = readingOf(cell, eye, term === 'AQD' ? 'aqueous_depth' : term, length);
  if (term === 'ACD' && [...title, ...head].includes('internal')) reading.doubts.push('depthFromEndothelium');
  if (fitsLabel(term, length.value)) return [reading];
  const hasItsForm = term === 'CCT' ? length.value > 99 : length.value > 0 && length.token.decimals > 0;
  const looksMeant = hasItsForm && !entry.strange && !entry.inColumn && term !== 'AQD';
  return looksMeant ? [{ ...reading, standing: STANDING.implausible }] : [];
}

/** The index is a setting of the device, so it holds for both eyes unless the page prints one for each. */
function readIndices({ sheet, eyeOf }: Layout): Reading[] {
  const field = 'keratometric_index';
  const found = sheet.tokens.flatMap((token) => {
    if (token.kind !== 'number' || !/^1[.,]? ?[2-4]\d{2,3}$/.test(token.text)) return [];
    const value = token.decimals > 0 ? token.value : token.value / 10 ** (token.text.length - 1);
    const isIndex = hasIndexLabel(token) || (TELLING_INDICES.has(value) && token.decimals > 0);
    return isIndex ? [{ token, value, own: eyeOf(token) }] : [];
  });
  const isOneForEach = EYES.every((eye) => found.some(({ own, value }) => own === eye && isAccepted(field, value)));
  return found.flatMap(({ token, value, own }) => {
    const standing = isAccepted(field, value) ? STANDING.labelled : STANDING.implausible;
    const eyes = isOneForEach && own ? [own] : EYES;
    return eyes.map((eye): Reading => ({ eye, field, value, token, rect: token.rect, standing, doubts: [] }));
  });
}

const hasIndexLabel = (number: Token): boolean =>
  before(number)?.term === 'index' || (before(number)?.kind === 'number' && before(number, 2)?.term === 'index');
