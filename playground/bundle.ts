// Bundles the page into the folder that the plwasm command embeds. It runs in its own folder.

import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const site = '../internal/playground/site';

for (const name of readdirSync(site)) if (name.endsWith('.js')) rmSync(`${site}/${name}`);

const options = {
  outdir: site,
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  legalComments: 'none',
  supported: { 'template-literal': false }, // so that each script is one line, even with Prolog text in it
  loader: { '.pl': 'text', '.svg': 'copy' },
} as const;

const page = await build({
  ...options,
  entryPoints: ['src/icon.svg', 'src/main.ts', { in: 'src/style/index.css', out: 'style' }],
  entryNames: '[name]',
  chunkNames: '[name]',
  splitting: true,
  metafile: true,
});
await build({ ...options, entryPoints: { worker: 'src/worker/main.ts' } });

writeFileSync(`${site}/index.html`, readFileSync('src/index.html', 'utf8').replace(/\n */g, ' '));

const packages = new Set(
  Object.keys(page.metafile.inputs).flatMap((path) => path.match(/^node_modules\/(@.+?\/)?[^/]+/)?.[0] ?? []),
);
const licences = [...packages].sort().map((folder) => {
  return `${folder.replace('node_modules/', 'The page includes ')}.\n\n${readFileSync(`${folder}/LICENSE`, 'utf8')}`;
});
const compiler = "The page's compiler includes Go's runtime and standard library, under the first licence above.\n";
writeFileSync(`${site}/licences.txt`, [readFileSync('../NOTICE', 'utf8'), compiler, ...licences].join('\n----\n\n'));
