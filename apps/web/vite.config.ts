import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { defineConfig, type Plugin } from 'vite';

const fromRoot = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const COMPRESSIBLE = /\.(html|js|css|svg|wasm)$/;
// Brotli's best level would add half a minute to each build for the page viewer's decoders.
const LARGE_BYTES = 200_000;

/** Writes NAME.gz and NAME.br beside each text file, so that the server compresses nothing. */
function precompress(): Plugin {
  const compress = async (path: string): Promise<void> => {
    const bytes = await readFile(path);
    const params = { [constants.BROTLI_PARAM_QUALITY]: bytes.length > LARGE_BYTES ? 6 : 11 };
    await writeFile(`${path}.gz`, await promisify(gzip)(bytes));
    await writeFile(`${path}.br`, await promisify(brotliCompress)(bytes, { params }));
  };
  return {
    name: 'precompress',
    async writeBundle({ dir = '' }, bundle) {
      const files = Object.keys(bundle).filter((file) => COMPRESSIBLE.test(file));
      await Promise.all(files.map((file) => compress(join(dir, file))));
    },
  };
}

export default defineConfig({
  plugins: [precompress()],
  resolve: { alias: [{ find: /^#([a-z-]+)$/, replacement: fromRoot('libs/$1/src/index.ts') }] },
  build: {
    outDir: fromRoot('dist/web'),
    emptyOutDir: true,
    // The content security policy allows no data: addresses.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2500,
    license: { fileName: 'assets/licenses.txt' },
    rolldownOptions: {
      input: [fromRoot('apps/web/index.html'), fromRoot('apps/web/archive.html')],
      checks: { bundlerTimings: false },
      // Only what is used of a lib, and of the parser that it needs on a server, goes into the page.
      treeshake: { moduleSideEffects: (id) => !/[\\/](libs|jsonc-parser)[\\/]/.test(id) },
      onLog(level, log, report) {
        // The decoders name Node's modules in branches that a browser never takes.
        if (!log.message.includes('externalized for browser compatibility')) report(level, log);
      },
    },
  },
});
