import { isAccepted, type EyeSide } from '#biometry';
import { isPair, type Figure } from '../layout/cells.js';
import type { PlacedCell } from '../layout/layout.js';
import { groupBy, minBy } from '../lists.js';
import { isField, type Quantity } from '../quantities.js';
import { bottomOf, gapX, union } from '../text/geometry.js';
import { before, unitAfter } from '../text/tokens.js';
import type { MeasureTerm, Surface } from '../vocabulary/terms.js';
import { doubted, readingOf, STANDING, type Reading } from './reading.js';

type Role = 'flat' | 'steep' | 'mean' | 'cylinder';
type Parts = Partial<Record<'power' | 'radius' | 'axis', Quantity>>;

interface Meaning {
  cell: PlacedCell;
  eye: EyeSide;
  role: Role;
  surface: Surface;
}

const ROLES: Partial<Record<MeasureTerm, [Role, Surface?]>> = {
  K1: ['flat'],
  K2: ['steep'],
  flatAxis: ['flat'],
  steepAxis: ['steep'],
  meanK: ['mean'],
  cylinder: ['cylinder'],
  PK1: ['flat', 'posterior'],
  PK2: ['steep', 'posterior'],
  meanPK: ['mean', 'posterior'],
  posteriorCylinder: ['cylinder', 'posterior'],
  totalK: ['mean', 'total'],
};

const QUANTITIES: Record<Surface, Record<Role, Parts>> = {
  anterior: {
    flat: { power: 'K1_magnitude', radius: 'K1_radius', axis: 'K1_axis' },
    steep: { power: 'K2_magnitude', radius: 'K2_radius', axis: 'K2_axis' },
    mean: { power: 'mean_K' },
    cylinder: { power: 'cylinder', axis: 'cylinder_axis' },
  },
  posterior: {
    flat: { power: 'PK1_magnitude', radius: 'PK1_radius', axis: 'PK1_axis' },
    steep: { power: 'PK2_magnitude', radius: 'PK2_radius', axis: 'PK2_axis' },
    mean: { power: 'mean_PK' },
    cylinder: { power: 'posterior_cylinder' },
  },
  total: { flat: { power: 'total_K' }, steep: { power: 'total_K' }, mean: { power: 'total_K' }, cylinder: {} },
  tangential: { flat: {}, steep: {}, mean: {}, cylinder: {} },
};

const MAX_POSTERIOR_POWER = 12;
const [MIN_RADIUS, MAX_RADIUS] = [4.5, 11];

export function readCurvatures(cells: PlacedCell[]): Reading[] {
  const meanings = [...groupBy(cells, ({ entry }) => entry).values()]
    .flatMap((ofEntry) => [...groupBy(ofEntry, ({ eye }) => eye).values()])
    .flatMap((group) => group.flatMap((cell, index) => meaningOf(cell, isPair(group) ? index : null)));
  const loose = cells
    .filter(({ entry }) => entry.term === 'axis' && !entry.strange)
    .flatMap((cell) => attachAxis(cell, meanings, cells));
  return withoutLoneAxes([...meanings.map((meaning) => besideItsPowers(meaning, meanings)), ...loose]).flatMap(
    toReadings,
  );
}

function meaningOf(cell: PlacedCell, placeInPair: number | null): Meaning[] {
  const { entry, eye, power } = cell;
  const [role, fixed] =
    placeInPair === null ? (ROLES[entry.term] ?? []) : ([placeInPair === 0 ? 'flat' : 'steep'] as const);
  if (!role || !eye) return [];
  if (role === 'cylinder' && isPartOfRefraction(cell)) return [];
  let surface = fixed ?? cell.surface ?? 'anterior';
  if (power && role !== 'cylinder') {
    const isSmall = Math.abs(power.value) < MAX_POSTERIOR_POWER;
    if (isSmall && role === 'mean' && surface !== 'posterior') return [];
    if (!isSmall && surface === 'posterior') return fixed ? [] : [{ cell, eye, role, surface: 'anterior' }];
    if (isSmall && power.value < 0 && surface === 'anterior') surface = 'posterior';
  }
  return [{ cell: surface === 'posterior' ? unsignedPosterior(cell) : cell, eye, role, surface }];
}

/** An axis with a label of its own is of the back if the powers above it are, even where their title was not read. */
function besideItsPowers(meaning: Meaning, all: Meaning[]): Meaning {
  const { cell, eye, surface } = meaning;
  if (surface !== 'anterior' || !cell.entry.term.endsWith('Axis')) return meaning;
  const above = all.filter(
    (other) =>
      other.eye === eye && other.role !== 'cylinder' && other.cell.power && other.cell.rect.y < bottomOf(cell.rect),
  );
  const nearest = minBy(above, ({ cell: { rect } }) => Math.hypot(rect.x - cell.rect.x, 3 * (rect.y - cell.rect.y)));
  const isSmall = Math.abs(nearest?.cell.power?.value ?? Infinity) < MAX_POSTERIOR_POWER;
  return isSmall ? { ...meaning, surface: 'posterior' } : meaning;
}

/** Under "Cornea Back", a bare 6.2 beside K1 is a power. */
function unsignedPosterior(cell: PlacedCell): PlacedCell {
  const { radius, power } = cell;
  const isRadius = radius && (unitAfter(radius.token) === 'mm' || /^p?r|radius|mm/.test(labelUpTo(cell, radius)));
  return power || isRadius ? cell : { ...cell, power: radius, radius: undefined };
}

const labelUpTo = ({ entry: { label } }: PlacedCell, { token }: Figure): string =>
  label.row.text.slice(label.start, token.start).toLowerCase();

function isPartOfRefraction({ entry: { label } }: PlacedCell): boolean {
  return label.row.tokens
    .slice(Math.max(0, label.index - 5), label.index)
    .some(({ text }) => /^(sph|ref|esf|sia)/.test(text));
}

/** A plain "Axis" belongs to the curvature to its left, or else to the one in the row above. */
function attachAxis(cell: PlacedCell, meanings: Meaning[], cells: PlacedCell[]): Meaning[] {
  const { row, rect } = cell.first;
  const candidates = meanings.filter((other) => other.eye === cell.eye);
  const isLeft = ({ cell: other }: Meaning): boolean => other.first.row === row && other.rect.x < rect.x;
  const isAbove = ({ cell: other }: Meaning): boolean =>
    other.first.row.index < row.index &&
    rect.y - other.rect.y < 3.2 * rect.height &&
    gapX(union([other.rect, other.entry.label.rect]), union([rect, cell.entry.label.rect])) < 0;
  const inOrder = candidates.sort(
    (a, b) => a.cell.first.row.index - b.cell.first.row.index || a.cell.rect.x - b.cell.rect.x,
  );
  const owner = inOrder.findLast(isLeft) ?? inOrder.findLast(isAbove);
  if (!owner || owner.cell.axis) return [];
  // A later "Axis" in the row is an incision's or a lens's.
  const isNearer = (other: PlacedCell): boolean =>
    other.axis?.token.row === row &&
    other.rect.x > owner.cell.rect.x &&
    other.rect.x < rect.x &&
    other.eye === cell.eye;
  return isLeft(owner) && cells.some(isNearer) ? [] : [{ ...owner, cell }];
}

/** In "K1, K2, Axis" the one axis may be either meridian's. */
function withoutLoneAxes(meanings: Meaning[]): Meaning[] {
  const hasPlainAxis = ({ cell: { axis, entry } }: Meaning): boolean =>
    axis !== undefined && (entry.term === 'axis' || before(axis.token)?.term === 'axis');
  return meanings.map((meaning) => {
    if (meaning.role !== 'steep' || !hasPlainAxis(meaning)) return meaning;
    const hasPartner = meanings.some(
      ({ eye, surface, role, cell }) =>
        eye === meaning.eye && surface === meaning.surface && role === 'flat' && cell.axis,
    );
    return hasPartner ? meaning : { ...meaning, cell: { ...meaning.cell, axis: undefined } };
  });
}

function toReadings({ cell, eye, role, surface }: Meaning): Reading[] {
  return (['power', 'radius', 'axis'] as const).flatMap((part) => {
    const [field, figure] = [QUANTITIES[surface][role][part], cell[part]];
    if (!field || !figure || (part === 'radius' && (figure.value < MIN_RADIUS || figure.value > MAX_RADIUS))) return [];
    const reading = readingOf(cell, eye, field, figure);
    if (isField(field) && !isAccepted(field, reading.value)) reading.standing = STANDING.implausible;
    return part === 'power' && surface === 'posterior' && mayBeRadius(cell, figure)
      ? doubted(reading, 'mayBeRadius')
      : reading;
  });
}

/** Posterior power and radius are alike in size. A sign, a unit, or a label such as "SimPK1 [D/mm]" tells them apart. */
function mayBeRadius(cell: PlacedCell, power: Figure): boolean {
  if (!cell.radius || power.value < 0 || /^sim|d ?\/ ?mm/.test(labelUpTo(cell, power))) return false;
  return unitAfter(power.token) !== 'D' && unitAfter(cell.radius.token) !== 'mm';
}
