// Bundles each page's main.js and main.css with all that they import. IdkS.Web.csproj runs it.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { install } from './install.mjs';

const [cache, outdir, ...pages] = process.argv.slice(2);
const modules = install(cache);
const esbuild = createRequire(import.meta.url)(join(modules, 'esbuild'));
const uplot = join(modules, 'uplot');

esbuild.buildSync({
  entryPoints: pages.flatMap((page) => ['js', 'css'].map((kind) => ({ in: `./${page}/main.${kind}`, out: page }))),
  outdir,
  bundle: true,
  format: 'esm',
  minify: true,
  // The pinned copy, whatever the root's node_modules holds.
  alias: { uplot },
  banner: { js: `/*! uPlot\n\n${readFileSync(join(uplot, 'LICENSE'), 'utf8')}\n*/` },
  logLevel: 'warning',
});
