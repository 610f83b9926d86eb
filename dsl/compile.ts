/** From a crossing file to the flat program, or to the reasons why not. */
import { resolve } from 'node:path';
import { Abandoned, type Diagnostic, Diagnostics, wholeFile } from './diagnostics/diagnostic.ts';
import { belongs, siteWords, verbOf } from './expand/context.ts';
import { Expander, type Scoped } from './expand/expander.ts';
import { Modules } from './expand/modules.ts';
import { Scope } from './expand/scope.ts';
import { beginLowering, lowerCrossing } from './lower/crossing.ts';
import { lowerScenario } from './lower/scenarios.ts';
import type { Program, SourceText } from './program.ts';
import type { Scenario } from './scenario.ts';
import { SiteDeclarations } from './site/site-declarations.ts';
import { readSite } from './site/site.ts';
import { Files, type Overlay } from './source/files.ts';
import type { Statement, StatementOf } from './syntax/ast.ts';

export interface CompileOptions {
  /** Also compile the crossing's scenarios. */
  readonly scenarios?: boolean;
  /** More files of scenarios, beside those that the crossing names. */
  readonly scenarioFiles?: readonly string[];
  readonly overlay?: Overlay;
}

export interface Symbols extends Pick<Program, 'signals' | 'points'> {
  readonly blocks: ReadonlyMap<string, StatementOf<'block'>>;
}

export interface Compilation {
  /** Absent if there is any error. */
  readonly program?: Program;
  readonly scenarios: readonly Scenario[];
  readonly diagnostics: readonly Diagnostic[];
  /** What an editor can offer, as far as the compiler got, whether or not there are errors. */
  readonly symbols?: Symbols;
  /** Every file that was read, for showing diagnostics. */
  readonly sources: readonly SourceText[];
}

type Built = Pick<Compilation, 'program' | 'scenarios' | 'symbols'>;

const isSite = (statement: Statement): boolean =>
  statement.kind === 'declaration' && siteWords.includes(verbOf(statement));

function isScenario(item: Scoped): item is Scoped<StatementOf<'declaration'>> {
  return verbOf(item.statement) === 'scenario';
}

function theCrossing(
  file: string,
  { crossings }: Modules,
  diagnostics: Diagnostics,
): StatementOf<'crossing'> | undefined {
  // A statement that could not be read would make the later stages report faults that are not there.
  if (diagnostics.failed) return undefined;
  const [crossing, second] = crossings;
  if (crossing === undefined) {
    diagnostics.error('no-crossing', wholeFile(file), 'This file has no crossing. It needs: crossing NAME { ... }');
  } else if (second !== undefined) {
    const note = { message: 'The first is here.', place: crossing.place };
    diagnostics.error('declared-twice', second.place, 'A file, with all that it uses, holds one crossing.', note);
  }
  return second === undefined ? crossing : undefined;
}

function build(file: string, options: CompileOptions, files: Files, diagnostics: Diagnostics): Built {
  const modules = new Modules(files, diagnostics);
  modules.load(file, wholeFile(file));
  const crossing = theCrossing(file, modules, diagnostics);
  if (crossing === undefined) return { scenarios: [] };

  const scope = new Scope(diagnostics);
  scope.name(crossing.name);
  const declarations = crossing.body.filter((statement) => isSite(statement) && belongs(statement, 'crossing', scope));
  const site = readSite(new SiteDeclarations(declarations, scope), files);
  const expander = new Expander(modules.blocks, site.equipment);
  const statements = expander.expand(
    crossing.body.filter((statement) => !isSite(statement)),
    scope,
    'crossing',
  );
  const lowering = beginLowering(crossing, site, expander, scope);
  const program = {
    ...lowerCrossing(
      crossing,
      statements.filter((item) => !isScenario(item)),
      lowering,
    ),
    sources: files.sources,
  };
  const symbols = { signals: program.signals, points: program.points, blocks: modules.blocks };
  if (options.scenarios !== true || diagnostics.failed) return { program, symbols, scenarios: [] };

  for (const { text, place } of site.scenarioFiles) modules.load(files.locate(text, place), place);
  for (const extra of options.scenarioFiles ?? []) modules.load(extra, wholeFile(extra));
  if (theCrossing(file, modules, diagnostics) === undefined) return { symbols, scenarios: [] };
  const written = [...statements.filter(isScenario), ...modules.scenarios.map((statement) => ({ statement, scope }))];
  return { program, symbols, scenarios: written.map((scenario) => lowerScenario(scenario, lowering)) };
}

export function compileFile(file: string, options: CompileOptions = {}): Compilation {
  const diagnostics = new Diagnostics();
  const files = new Files(diagnostics, options.overlay);
  let built: Built = { scenarios: [] };
  try {
    built = build(file, options, files, diagnostics);
  } catch (error) {
    if (!(error instanceof Abandoned)) throw error;
  }
  return {
    ...(diagnostics.failed ? { symbols: built.symbols, scenarios: [] } : built),
    diagnostics: diagnostics.inFileOrder(),
    sources: files.sources,
  };
}

/** Compiles text as if it were saved as `file`, beside which its own files are looked for. */
export function compileText(text: string, options: CompileOptions & { readonly file?: string } = {}): Compilation {
  const { file = 'crossing.xing' } = options;
  return compileFile(file, {
    ...options,
    overlay: (path) => (path === resolve(file) ? text : options.overlay?.(path)),
  });
}
