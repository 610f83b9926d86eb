/** Lowers a whole crossing to the flat program. */
import { checkAddresses } from '../checks/address-clash.ts';
import { verbOf } from '../expand/context.ts';
import type { Expander, Scoped } from '../expand/expander.ts';
import type { Scope } from '../expand/scope.ts';
import type { Program } from '../program.ts';
import type { Site } from '../site/site.ts';
import type { StatementOf } from '../syntax/ast.ts';
import { lowerClause } from './clauses.ts';
import { lowerAnnunciation, lowerAssumption, lowerCoil, lowerTerm } from './coils.ts';
import { lowerCommand } from './commands.ts';
import { Conditions } from './conditions.ts';
import { fingerprintOf } from './fingerprint.ts';
import type { Define, Lowering } from './lowering.ts';
import { Names } from './names.ts';
import { join, type Later, Net, type Node, now, rung } from './net.ts';
import { orderSignals } from './order.ts';
import { lowerSequence } from './sequences.ts';
import { declareSystem } from './system.ts';

export function beginLowering(
  crossing: StatementOf<'crossing'>,
  site: Site,
  expander: Expander,
  { diagnostics }: Scope,
): Lowering {
  const net = new Net(diagnostics);
  const names = new Names(net);
  const system = declareSystem(net, names, site, crossing.name.place);
  return {
    ...{ site, diagnostics, expander, net, names, system },
    conditions: new Conditions(net, names, expander),
    undriven: new Set([system.stopped]),
    ...{ commands: [], indications: [], alarms: [], clauses: [], assumptions: [], logicBreaches: [] },
    requiredBy: new Map(),
    clauseIds: new Map(),
  };
}

function declarePoints({ site, names, undriven }: Lowering): Node[] {
  return site.points.map(({ name, role, description, direction, place }) => {
    const rule = direction === 'input' ? ({ kind: 'input', source: 'point' } as const) : undefined;
    names.checkFree({ text: name, place });
    const node = names.declare({ text: name, place }, description, { part: 'logic', block: '' }, 'public', rule);
    if (role !== name) names.alias({ text: role, place }, node, 'public');
    if (direction === 'output' && names.find(name) === node) undriven.add(node);
    return node;
  });
}

function declare({ statement, scope }: Scoped, lowering: Lowering): Define | undefined {
  switch (statement.kind) {
    case 'coil':
      return lowerCoil({ statement, scope }, lowering);
    case 'term':
      return lowerTerm({ statement, scope }, lowering);
    case 'indication':
    case 'alarm':
      return lowerAnnunciation({ statement, scope }, lowering);
    case 'assume':
      return lowerAssumption({ statement, scope }, lowering);
    case 'command':
      return lowerCommand({ statement, scope }, lowering);
    case 'sequence':
      return lowerSequence({ statement, scope }, lowering);
    case 'clause':
      return lowerClause({ statement, scope }, lowering);
    default: {
      const message = `"${verbOf(statement)}" must stand directly in the crossing, not in a block, a loop or an "if".`;
      lowering.diagnostics.omission('misplaced', scope.at(statement.place), message);
      return undefined;
    }
  }
}

function checkPointsUsed(points: readonly Node[], { undriven, names, diagnostics }: Lowering): void {
  for (const { name, place } of undriven)
    diagnostics.error(
      'never-driven',
      place,
      `No rung drives the output ${name}. If it is an input, check its table or reference.`,
    );
  // An input whose name was mistyped has been reported already.
  if (diagnostics.failed) return;
  for (const node of points) {
    if (node.rule?.kind !== 'input' || names.readByLogic.has(node)) continue;
    diagnostics.warning('unused-input', node.place, `No rung reads the input ${node.name}.`);
  }
}

export function lowerCrossing(
  crossing: StatementOf<'crossing'>,
  statements: readonly Scoped[],
  lowering: Lowering,
): Omit<Program, 'sources'> {
  const { site, system, diagnostics } = lowering;
  checkAddresses(site, diagnostics);
  const pointNodes = declarePoints(lowering);
  for (const define of statements.map((statement) => declare(statement, lowering))) define?.();
  lowering.names.reportUnwired();
  if (lowering.undriven.delete(system.stopped)) system.stopped.rule = rung(now(system.stopping));
  system.tripped.rule = rung(join('or', lowering.logicBreaches.map(now)));
  const signals = orderSignals(lowering.net);
  checkPointsUsed(pointNodes, lowering);

  const finish = <Part>(parts: readonly Later<Part>[]): Part[] => parts.map((part) => part());
  const { order, timeZone, signalBox, longestScanMs, equipment } = site;
  const points = site.points.map((point, index) => ({ ...point, signal: (pointNodes[index] as Node).id }));
  const devices = site.devices.map((device, index) => ({ ...device, ok: (system.deviceOk[index] as Node).id }));
  const behaviour = { timeZone, longestScanMs, signals, points, devices };
  return {
    name: crossing.name.text,
    title: String(crossing.label?.value ?? crossing.name.text),
    ...{ order, signalBox, equipment, ...behaviour },
    fingerprint: fingerprintOf(behaviour),
    system: {
      ...{ late: system.late.id, stopping: system.stopping.id, stopped: system.stopped.id, tripped: system.tripped.id },
      ...{ recorderFault: system.recorderFault.id, retainedFault: system.retainedFault.id, ioOk: system.ioOk.id },
    },
    windows: finish(lowering.conditions.windows),
    commands: finish(lowering.commands),
    indications: finish(lowering.indications),
    alarms: finish([...system.alarms, ...lowering.alarms]),
    clauses: finish(lowering.clauses),
    assumptions: finish(lowering.assumptions),
    parameters: lowering.expander.parameters.map(({ name, value }) => ({ name, value: value.text })),
  };
}
