// Bundles the browser runtime into the folder that the first argument names. The build of Tandem.Host runs this.
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const client = fileURLToPath(new URL('../src/Host/Client', import.meta.url));
const common = {
  bundle: true,
  minify: true,
  target: ['es2023', 'chrome123', 'firefox125', 'safari17.5'],
  outdir: process.argv[2],
  logLevel: 'warning',
};

buildSync({
  ...common,
  format: 'iife',
  entryPoints: [{ in: `${client}/main.ts`, out: 'tandem' }, `${client}/tandem.css`],
});
buildSync({
  ...common,
  format: 'esm',
  entryPoints: ['ui', 'uploads', 'store', 'bus', 'forms'].map(name => `${client}/modules/${name}.ts`),
});
