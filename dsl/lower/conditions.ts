/** Lowers conditions to contacts, giving each timer and each edge of a group a signal of its own. */
import type { Expander } from '../expand/expander.ts';
import type { Scope } from '../expand/scope.ts';
import { quantity, reportKind } from '../expand/values.ts';
import type { Window } from '../program.ts';
import type { Condition, Latching, Value } from '../syntax/ast.ts';
import type { Names, Reader } from './names.ts';
import { type Draft, FALSE, join, type Later, type Net, type Node, not, now, rung, TRUE, type Wire } from './net.ts';

/** Where a condition stands. A scenario's has no owner, and so may hold nothing that needs a signal. */
export interface Setting {
  readonly scope: Scope;
  readonly reader: Reader;
  readonly owner?: Node;
}

function clock(minutes: number): string {
  return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, '0')).join(':');
}

export function duration(value: Value, scope: Scope, mayBeZero = false): number {
  return quantity(scope.value(value), 'duration', scope.diagnostics, mayBeZero);
}

export class Conditions {
  readonly #net: Net;
  readonly #names: Names;
  readonly #expander: Expander;
  readonly #windows = new Map<string, { node: Node; fromMin: number; toMin: number }>();

  constructor(net: Net, names: Names, expander: Expander) {
    this.#net = net;
    this.#names = names;
    this.#expander = expander;
  }

  get windows(): Later<Window>[] {
    return [...this.#windows.values()].map(({ node, ...span }) => () => ({ signal: node.id, ...span }));
  }

  /** The rule of a coil or term. One that is just a timer becomes that timer. */
  rule(rule: Condition | Latching, setting: Setting): Draft {
    if ('op' in rule) return rule.op === 'timer' ? this.#timer(rule, setting) : rung(this.wire(rule, setting));
    const { priority, retained } = rule;
    return {
      kind: 'latch',
      set: this.wire(rule.set, setting),
      reset: this.wire(rule.reset, setting),
      priority,
      retained,
    };
  }

  wire(condition: Condition, setting: Setting): Wire {
    const { scope } = setting;
    this.#expander.spend(condition.place, scope);
    switch (condition.op) {
      case 'const':
        return condition.value ? TRUE : FALSE;
      case 'is':
        return this.#expander.is(condition, scope) ? TRUE : FALSE;
      case 'name':
        return this.#name(condition, setting);
      case 'not':
        return not(this.wire(condition.arg, setting));
      case 'and':
      case 'or':
        return join(
          condition.op,
          condition.args.map((arg) => this.wire(arg, setting)),
        );
      case 'all':
      case 'any': {
        const turns = this.#expander.each(condition.range, scope);
        const parts = turns.map((turn) => this.wire(condition.arg, { ...setting, scope: turn }));
        return join(condition.op === 'all' ? 'and' : 'or', parts);
      }
      default:
        return this.#remembering(condition, setting);
    }
  }

  #remembering(condition: Condition, setting: Setting): Wire {
    const { scope, owner } = setting;
    if (owner === undefined) {
      const message = 'A scenario tests the present state only. Put the timer, edge or time of day in a term.';
      scope.diagnostics.error('misplaced', scope.at(condition.place), message);
    } else if (condition.op === 'timer') {
      return now(this.#net.helper(owner, this.#timer(condition, setting)));
    } else if (condition.op === 'time') {
      return this.#window(scope.value(condition.span), scope);
    } else if (condition.op === 'previous' || condition.op === 'starts' || condition.op === 'ends') {
      return { op: condition.op, node: this.#net.nodeFor(this.wire(condition.arg, setting), owner) };
    }
    return FALSE;
  }

  #name({ text, place }: Extract<Condition, { op: 'name' }>, { scope, reader }: Setting): Wire {
    const value = scope.value({ kind: 'word', value: text, text, place });
    if (value.kind !== 'word') {
      scope.diagnostics.error('wrong-value', scope.at(place), `${text} is ${value.text}, which is not a condition.`);
      return FALSE;
    }
    if (value.text === 'true' || value.text === 'false') return value.text === 'true' ? TRUE : FALSE;
    const node = this.#names.resolve(value, reader);
    return node === undefined ? FALSE : now(node);
  }

  #timer({ kind, arg, preset }: Extract<Condition, { op: 'timer' }>, setting: Setting): Draft {
    const { scope } = setting;
    const halfPeriodMs = (): number => Math.round(30_000 / quantity(scope.value(preset), 'rate', scope.diagnostics));
    return {
      kind,
      when: this.wire(arg, setting),
      presetMs: kind === 'flasher' ? halfPeriodMs() : duration(preset, scope),
    };
  }

  #window(span: Value, { diagnostics }: Scope): Wire {
    if (span.kind !== 'span') {
      reportKind(span, 'span', diagnostics);
      return FALSE;
    }
    const [fromMin, toMin] = span.value;
    if (fromMin === toMin)
      diagnostics.error('ambiguous', span.place, `${span.text} could mean always or never. Write true or false.`);
    const name = `time#${clock(fromMin)}-${clock(toMin)}`;
    const description = `The time is between ${clock(fromMin)} and ${clock(toMin)}`;
    const origin = { part: 'logic', block: '', place: span.place } as const;
    const node =
      this.#windows.get(name)?.node ?? this.#net.add(name, description, origin, { kind: 'input', source: 'window' });
    this.#windows.set(name, { node, fromMin, toMin });
    return now(node);
  }
}
