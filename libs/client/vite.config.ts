import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** Builds /static/js/biompin-sdk.js: a plain script that also works as a CommonJS or AMD module. */
export default defineConfig({
  logLevel: 'warn',
  publicDir: false,
  build: {
    outDir: path('../../dist/sdk'),
    emptyOutDir: true,
    minify: false,
    lib: {
      entry: path('src/pins/browser-script.ts'),
      name: 'BiomPinSDK',
      formats: ['umd'],
      fileName: () => 'biompin-sdk.js',
    },
  },
});
