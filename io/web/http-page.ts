/** Serves a page: its shell, and the script and styles bundled from `io/web/<name>/page/main.tsx`. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { bundleOptions } from './bundle-options.ts';
import { type Routes, sendText } from './http-exchange.ts';

interface Bundle {
  readonly script: string;
  readonly styles: string;
}

const ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="6" fill="#1b2027"/>' +
  '<g fill="#ff5147"><circle cx="9" cy="12" r="5"/><circle cx="23" cy="12" r="5"/></g>' +
  '<circle cx="16" cy="23" r="5" fill="#ffb627"/></svg>';

export async function pageRoutes(name: string, title: string): Promise<Routes> {
  const folder = join(import.meta.dirname, name, 'page');
  let bundle = import.meta.filename.endsWith('.js') ? await readBuilt(folder) : undefined;
  let bundling: Promise<Bundle> | undefined;
  const bundled = async (): Promise<Bundle> => (bundle ??= await (bundling ??= bundleSource(folder)));
  return {
    'GET /': ({ response }) => sendText(response, 'text/html', shell(title)),
    'GET /icon.svg': ({ response }) => sendText(response, 'image/svg+xml', ICON),
    'GET /page.js': async ({ response }) => sendText(response, 'text/javascript', (await bundled()).script),
    'GET /page.css': async ({ response }) => sendText(response, 'text/css', (await bundled()).styles),
  };
}

async function readBuilt(folder: string): Promise<Bundle> {
  const read = (file: string): Promise<string> => readFile(join(folder, file), 'utf8');
  return { script: await read('bundle.js'), styles: await read('bundle.css') };
}

/** A release has no esbuild, so it is loaded only here. */
async function bundleSource(folder: string): Promise<Bundle> {
  const esbuild = await import('esbuild');
  const { outputFiles } = await esbuild.build({ ...bundleOptions(folder, folder), write: false });
  await esbuild.stop();
  const text = (ending: string): string => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? '';
  return { script: text('.js'), styles: text('.css') };
}

function shell(title: string): string {
  return `<!doctype html>
<html lang="en-GB">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)}</title>
<link rel="icon" href="/icon.svg">
<link rel="stylesheet" href="/page.css">
<script type="module" src="/page.js"></script>
<noscript>This page needs JavaScript.</noscript>
<div id="root"></div>
</html>
`;
}
