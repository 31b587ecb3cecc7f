import { defineConfig } from 'vitest/config';
import project from '../../vitest.config.js';

// Apart from `npm test`, since it installs from the npm registry.
export default defineConfig({
  ...project,
  test: { ...project.test, include: ['test/deploy/image.check.ts'], hookTimeout: 900_000 },
});
