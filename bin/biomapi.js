#!/usr/bin/env node
import { existsSync } from 'node:fs';

const main = new URL('../dist/apps/cli/src/main.js', import.meta.url);
if (!existsSync(main)) {
  console.error('BiomAPI has not been built yet. Run: npm install && npm run build');
  process.exit(1);
}
await import(main.href);
