import type { Expr, Rule, SignalId } from '../dsl/program.ts';

/** Turns a condition into a function over this scan's values and the last scan's. */
export function compileCondition(expr: Expr, now: Uint8Array, previous: Uint8Array): () => boolean {
  switch (expr.op) {
    case 'const':
      return () => expr.value;
    case 'not': {
      const arg = compileCondition(expr.arg, now, previous);
      return () => !arg();
    }
    case 'and':
    case 'or': {
      const args = expr.args.map((arg) => compileCondition(arg, now, previous));
      const decisive = expr.op === 'or';
      return () => {
        for (const arg of args) if (arg() === decisive) return decisive;
        return !decisive;
      };
    }
    default: {
      const { op, signal } = expr;
      if (op === 'now') return () => now[signal] === 1;
      if (op === 'previous') return () => previous[signal] === 1;
      if (op === 'starts') return () => now[signal] === 1 && previous[signal] === 0;
      return () => now[signal] === 0 && previous[signal] === 1;
    }
  }
}

/** The signals that a rule reads in this scan, and those that it reads from the last. */
export function operandsOf(rule: Rule): { now: Set<SignalId>; previous: Set<SignalId> } {
  const operands = { now: new Set<SignalId>(), previous: new Set<SignalId>() };
  const visit = (expr: Expr): void => {
    if (expr.op === 'not') visit(expr.arg);
    else if ('args' in expr) expr.args.forEach(visit);
    else if ('signal' in expr) {
      if (expr.op !== 'previous') operands.now.add(expr.signal);
      if (expr.op !== 'now') operands.previous.add(expr.signal);
    }
  };
  if (rule.kind === 'latch') [rule.set, rule.reset].forEach(visit);
  else if (rule.kind !== 'input') visit(rule.when);
  return operands;
}
