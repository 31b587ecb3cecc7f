import { describe, expect, it } from 'vitest';
import { FIELDS } from '#biometry';
import { gridsFor } from '../src/archive/patients/scale.js';

describe('the gridlines of a chart', () => {
  it('never magnify scatter, and leave an unmeasured eye empty', () => {
    expect(gridsFor([[23.45, 23.46], []], 0.25)).toEqual([[23, 23.25, 23.5, 23.75, 24], []]);
  });

  it('give both eyes the same step, each around its own values', () => {
    expect(gridsFor([[23.5], [26.2, 27.9]], 0.25)).toEqual([
      [22.5, 23, 23.5, 24, 24.5],
      [26, 26.5, 27, 27.5, 28],
    ]);
  });

  it.each(['AL', 'K1_magnitude'] as const)('hold the whole accepted range of %s', (field) => {
    const { min, max } = FIELDS[field];
    const [grid = []] = gridsFor([[min, max]], 0.25);
    expect(grid[0]).toBeLessThanOrEqual(min);
    expect(grid.at(-1)).toBeGreaterThanOrEqual(max);
  });
});
