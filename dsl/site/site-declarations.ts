import { verbOf } from '../expand/context.ts';
import type { Scope } from '../expand/scope.ts';
import type { Place } from '../program.ts';
import type { Statement, StatementOf } from '../syntax/ast.ts';
import { Declaration } from './declaration.ts';

/** The declarations in one body, by their first word. */
export class SiteDeclarations {
  readonly scope: Scope;
  readonly #statements: readonly StatementOf<'declaration'>[];

  constructor(statements: readonly Statement[], scope: Scope) {
    this.scope = scope;
    this.#statements = statements.filter((statement) => statement.kind === 'declaration');
  }

  all<Result>(
    verb: string,
    form: string,
    read: (declaration: Declaration, body: readonly Statement[]) => Result,
  ): Result[] {
    return this.#statements
      .filter((statement) => verbOf(statement) === verb)
      .map((statement) => read(new Declaration(statement, this.scope, form), statement.body));
  }

  /** A declaration that may be made once. */
  single<Result>(verb: string, form: string, read: (declaration: Declaration) => Result): Result | undefined {
    const seen = new Map<string, Place>();
    return this.all(verb, form, (declaration) => (this.#once(seen, verb, declaration.place), read(declaration)))[0];
  }

  /** Declarations that each start with a name of their own. */
  named<Result>(
    verb: string,
    form: string,
    read: (name: string, declaration: Declaration, body: readonly Statement[]) => Result,
  ): Result[] {
    const seen = new Map<string, Place>();
    return this.all(verb, form, (declaration, body) => {
      const { text, place } = declaration.name('a name');
      return this.#once(seen, `${verb} ${text}`, place) ? [read(text, declaration, body)] : [];
    }).flat();
  }

  #once(seen: Map<string, Place>, what: string, place: Place): boolean {
    const first = seen.get(what);
    if (first === undefined) seen.set(what, place);
    else
      this.scope.diagnostics.error('declared-twice', place, `"${what}" is declared twice.`, {
        message: 'The first is here.',
        place: first,
      });
    return first === undefined;
  }
}
