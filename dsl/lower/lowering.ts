import type { Diagnostics } from '../diagnostics/diagnostic.ts';
import type { Expander } from '../expand/expander.ts';
import type { Alarm, Assumption, Clause, Command, Indication } from '../program.ts';
import type { Site } from '../site/site.ts';
import type { Conditions } from './conditions.ts';
import type { Names } from './names.ts';
import type { Later, Net, Node } from './net.ts';
import type { System } from './system.ts';

/** What the lowering of every kind of statement works on. */
export interface Lowering {
  readonly site: Site;
  readonly diagnostics: Diagnostics;
  readonly expander: Expander;
  readonly net: Net;
  readonly names: Names;
  readonly conditions: Conditions;
  readonly system: System;
  /** Coils that exist before their rung is met: the outputs and `system.stopped`. Each leaves when it is driven. */
  readonly undriven: Set<Node>;
  readonly commands: Later<Command>[];
  readonly indications: Later<Indication>[];
  readonly alarms: Later<Alarm>[];
  readonly clauses: Later<Clause>[];
  readonly assumptions: Later<Assumption>[];
  /** The indications and alarms that a clause requires, with its paragraph. */
  readonly requiredBy: Map<Node, string>;
  /** How many clauses have asked for each id. */
  readonly clauseIds: Map<string, number>;
  /** The alarm of each logic clause. */
  readonly logicBreaches: Node[];
}

/** Every name is declared before any rule is read, so a statement's lowering returns the second half of its work. */
export type Define = () => void;
