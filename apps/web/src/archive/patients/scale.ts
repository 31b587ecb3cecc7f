const STEPS = [0.25, 0.5, 1, 2, 5, 10, 20];
const INTERVALS = 4;

/**
 * Round gridlines, lowest first, for each eye's values. All get the same step, so that their slopes can be compared,
 * and none a smaller one than `leastStep`, so that a device's scatter does not look like change.
 */
export function gridsFor(groups: number[][], leastStep: number): number[][] {
  const gridOf = (values: number[], step: number): number[] => {
    const middle = Math.round((Math.min(...values) + Math.max(...values)) / 2 / step);
    return Array.from({ length: INTERVALS + 1 }, (_, line) => (middle + line - INTERVALS / 2) * step);
  };
  const fits = (values: number[], step: number): boolean => {
    const grid = gridOf(values, step);
    return values.every((value) => value >= grid[0]! && value <= grid.at(-1)!);
  };
  const step = STEPS.find((each) => each >= leastStep && groups.every((values) => fits(values, each)));
  return groups.map((values) => (values.length > 0 ? gridOf(values, step ?? STEPS.at(-1)!) : []));
}
