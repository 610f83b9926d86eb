/** Writes out blocks, loops and choices, leaving plain statements, each with its scope. */
import { didYouMean, eitherOf } from '../diagnostics/suggest.ts';
import { limits } from '../limits.ts';
import type { Equipment, Place } from '../program.ts';
import type { Condition, Range, Statement, StatementOf, Value, Word } from '../syntax/ast.ts';
import { bindArguments } from './arguments.ts';
import { belongs, type Context } from './context.ts';
import type { Scope } from './scope.ts';
import { choice } from './values.ts';

export interface Scoped<Kind extends Statement = Statement> {
  readonly statement: Kind;
  readonly scope: Scope;
}

/** The sets that a loop may run over, and the properties by which each may be filtered. */
const sets: ReadonlyMap<string, { of: keyof Equipment; filters: readonly string[] }> = new Map([
  ['lines', { of: 'lines', filters: [] }],
  ['barriers', { of: 'barriers', filters: ['group', 'side', 'drive'] }],
  ['road_signals', { of: 'roadSignals', filters: ['side'] }],
  ['signals', { of: 'railSignals', filters: ['line', 'end'] }],
] as const);

export class Expander {
  /** The parameters of the crossing's own `logic` lines, which a clause may limit. */
  readonly parameters: { readonly name: string; readonly value: Value }[] = [];
  readonly #blocks: ReadonlyMap<string, StatementOf<'block'>>;
  readonly #equipment: Equipment;
  readonly #open: StatementOf<'block'>[] = [];
  #spent = 0;

  constructor(blocks: ReadonlyMap<string, StatementOf<'block'>>, equipment: Equipment) {
    this.#blocks = blocks;
    this.#equipment = equipment;
  }

  /** Counts one item against the limit, so that nested loops cannot run away. */
  spend(place: Place, scope: Scope): void {
    this.#spent += 1;
    if (this.#spent <= limits.expandedItems) return;
    const message = `Written out, this is more than the ${limits.expandedItems} statements and conditions allowed.`;
    scope.diagnostics.abandon('over-limit', scope.at(place), message);
  }

  /** The statements of a body. With a context, those that do not belong in it are reported and left out. */
  expand(body: readonly Statement[], scope: Scope, context?: Context): Scoped[] {
    const all: Scoped[] = [];
    this.#expandInto(all, body, scope);
    return context === undefined ? all : all.filter((item) => belongs(item.statement, context, item.scope));
  }

  /** One scope for each member of a set. */
  each({ variable, set }: Range, scope: Scope): Scope[] {
    const members = 'members' in set ? set.members.map((member) => scope.name(member)) : this.#members(set, scope);
    return members.map((member) => (this.spend(variable.place, scope), scope.with(variable.text, member)));
  }

  /** Whether a parameter is the given word. */
  is({ name, choice: word }: Extract<Condition, { op: 'is' }>, scope: Scope): boolean {
    const bound = scope.lookUp(name.text);
    if (bound === undefined) {
      const message = `"is" compares a parameter, and there is none called "${name.text}" here.`;
      scope.diagnostics.omission(
        'unknown-parameter',
        scope.at(name.place),
        message + didYouMean(name.text, scope.names),
      );
      return false;
    }
    const wanted: Value = { ...scope.name(word), kind: 'word', value: '' };
    const chosen = bound.choices.length > 0 ? choice(wanted, bound.choices, scope.diagnostics) : wanted.text;
    return bound.value.kind === 'word' && bound.value.value === chosen;
  }

  #expandInto(all: Scoped[], body: readonly Statement[], scope: Scope): void {
    let otherwise: boolean | undefined;
    for (const statement of body) {
      this.spend(statement.place, scope);
      if (statement.kind === 'if') {
        otherwise = !this.#decide(statement.condition, scope);
        if (!otherwise) this.#expandInto(all, statement.body, scope);
        continue;
      }
      if (statement.kind === 'else') {
        if (otherwise === undefined)
          scope.diagnostics.omission('misplaced', scope.at(statement.place), 'This "else" follows no "if".');
        if (otherwise === true) this.#expandInto(all, statement.body, scope);
      } else if (statement.kind === 'for') {
        for (const turn of this.each(statement.range, scope)) this.#expandInto(all, statement.body, turn);
      } else if (statement.kind === 'instance') {
        this.#instantiate(all, statement, scope);
      } else {
        all.push({ statement, scope });
      }
      otherwise = undefined;
    }
  }

  #instantiate(all: Scoped[], use: StatementOf<'instance'>, scope: Scope): void {
    const { diagnostics } = scope;
    const { text, place } = scope.name(use.name);
    const block = this.#blocks.get(text);
    if (block === undefined) {
      const help = didYouMean(text, this.#blocks.keys()) || ' Is a "use" line missing?';
      diagnostics.omission('unknown-block', place, `There is no block called ${text}.${help}`);
      return;
    }
    if (this.#open.includes(block)) {
      diagnostics.omission(
        'loop',
        place,
        `Block ${text} uses itself: ${[...this.#open.map(({ name }) => name.text), text].join(' -> ')}.`,
      );
      return;
    }
    if (this.#open.length >= limits.nesting) {
      diagnostics.abandon('over-limit', place, `Blocks may use blocks at most ${limits.nesting} deep.`);
    }
    const bindings = bindArguments(use, block, scope);
    if (bindings === undefined) return;
    if (use.isLogic && scope.block === '')
      for (const [name, { value }] of bindings) this.parameters.push({ name, value });
    const needed = block.parameters.filter(({ choices }) => choices.length === 0);
    const told = needed
      .flatMap(({ name }) => bindings.get(name.text)?.value ?? [])
      .filter(({ kind }) => kind === 'word');
    const label = told.length === 0 ? text : `${text}(${told.map((value) => value.text).join(', ')})`;
    this.#open.push(block);
    this.#expandInto(all, block.body, scope.inside(label, bindings, use.name.place));
    this.#open.pop();
  }

  #decide(condition: Condition, scope: Scope): boolean {
    if (condition.op === 'is') return this.is(condition, scope);
    if (condition.op === 'const') return condition.value;
    if (condition.op === 'not') return !this.#decide(condition.arg, scope);
    if ('args' in condition) {
      const parts = condition.args.map((arg) => this.#decide(arg, scope));
      return condition.op === 'and' ? !parts.includes(false) : parts.includes(true);
    }
    const flag = condition.op === 'name' ? scope.lookUp(condition.text)?.value.text : undefined;
    if (flag === 'true' || flag === 'false') return flag === 'true';
    const message = 'An "if" is decided when compiling, so it can test only parameters: write "if mode is steady".';
    scope.diagnostics.omission('wrong-value', scope.at(condition.place), message);
    return false;
  }

  #members({ name, filter }: Extract<Range['set'], { name: Word }>, scope: Scope): Word[] {
    const set = sets.get(name.text.toLowerCase());
    if (set === undefined) {
      const help = didYouMean(name.text, sets.keys()) || ` Use ${eitherOf([...sets.keys(), 'a list such as [a, b]'])}.`;
      scope.diagnostics.omission('unknown-word', scope.at(name.place), `There is no set called "${name.text}".${help}`);
      return [];
    }
    let members: readonly { readonly name: string }[] = this.#equipment[set.of];
    for (const { name: property, value } of filter) {
      const key = property.text.toLowerCase();
      if (!set.filters.includes(key)) {
        const message = `${name.text} cannot be chosen by "${property.text}".${didYouMean(key, set.filters)}`;
        scope.diagnostics.omission('unknown-parameter', scope.at(property.place), message);
      }
      members = members.filter((member) => Reflect.get(member, key) === scope.value(value).value);
    }
    // A loop over nothing would quietly leave out rungs and clauses, and `all` of nothing is true.
    if (members.length === 0) {
      const which = filter.map((each) => ` with ${each.name.text} ${scope.value(each.value).text}`).join(' and');
      scope.diagnostics.omission(
        'empty-set',
        scope.at(name.place),
        `This needs ${name.text}${which}, but the crossing declares none.`,
      );
    }
    return members.map((member) => ({ text: member.name, place: scope.at(name.place) }));
  }
}
