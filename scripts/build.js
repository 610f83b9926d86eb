// Compiles the source into dist/ (or the folder given) and bundles each page. It runs on Node 20, as npm's `prepare`.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const SOURCE_FOLDERS = ['dsl', 'runtime', 'io', 'assurance', 'cli'];
const BUILD_INPUTS = ['package.json', 'package-lock.json', 'tsconfig.json', 'scripts/build.js'];

const root = fileURLToPath(new URL('..', import.meta.url));
const out = resolve(process.argv[2] ?? join(root, 'dist'));
const stamp = join(out, '.built-from');

/** Paths from the root, with forward slashes. */
function sourceFiles(folder) {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    if (entry.name.startsWith('.')) return [];
    return entry.isDirectory() ? sourceFiles(`${folder}/${entry.name}`) : [`${folder}/${entry.name}`];
  });
}

function digest(files) {
  const hash = createHash('sha256');
  for (const file of files.filter((name) => existsSync(join(root, name)))) {
    hash.update(`${file}\0`).update(readFileSync(join(root, file)));
  }
  return hash.digest('hex');
}

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Empties the output folder, so that nothing outlives its source, unless it holds what no build put there. */
function clearOutput() {
  const foreign = out !== join(root, 'dist') && existsSync(out) && !existsSync(stamp) && readdirSync(out).length > 0;
  if (foreign) fail(`${out} holds other files. Give an empty folder.`);
  rmSync(out, { recursive: true, force: true });
  mkdirSync(out, { recursive: true });
  writeFileSync(stamp, 'unfinished');
}

/** Types are checked by `npm run typecheck`. Leaving that out here saves most of a first start's wait. */
async function compile(files) {
  const { default: ts } = await import('typescript');
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
  const program = ts.createProgram(
    files.map((file) => join(root, file)),
    { ...options, outDir: out, noCheck: true, noResolve: true, types: [] },
  );
  const faults = [...program.getSyntacticDiagnostics(), ...program.emit().diagnostics];
  if (faults.length > 0) fail(ts.formatDiagnostics(faults, ts.createCompilerHost(options)));
}

async function bundlePages(entries) {
  const { build } = await import('esbuild');
  const { bundleOptions } = await import(pathToFileURL(join(out, 'io', 'web', 'bundle-options.js')).href);
  for (const folder of entries.map(dirname)) {
    await build(bundleOptions(join(root, folder), join(out, folder))).catch((error) => fail(error.message));
  }
}

const files = SOURCE_FOLDERS.filter((folder) => existsSync(join(root, folder))).flatMap(sourceFiles);
const builtFrom = digest([...BUILD_INPUTS, ...files.sort()]);

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== builtFrom) {
  clearOutput();
  console.error(`Building ${relative(process.cwd(), out)}...`);
  const serverFiles = files.filter((file) => !/^io\/web\/[^/]+\/page\//.test(file));
  await compile(serverFiles.filter((file) => /\.tsx?$/.test(file)));
  for (const file of serverFiles.filter((name) => !/\.tsx?$/.test(name))) cpSync(join(root, file), join(out, file));
  await bundlePages(files.filter((file) => /^io\/web\/[^/]+\/page\/main\.tsx$/.test(file)));
  writeFileSync(stamp, builtFrom);
}
