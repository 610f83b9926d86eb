import type { BuildOptions } from 'esbuild';

/** How a `page` folder becomes `bundle.js` and `bundle.css`: the same for the build and for a run from source. */
export function bundleOptions(pageFolder: string, outdir: string): BuildOptions {
  return {
    entryPoints: { bundle: `${pageFolder}/main.tsx` },
    outdir,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    logLevel: 'silent',
  };
}
