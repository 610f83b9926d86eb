import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { AddressSpace, AttributeIds, generateAddressSpace, NodeClass, nodesets, PseudoSession } from 'node-opcua';
import { packageRoot } from '../../../dsl/package-root.ts';
import { CROSSING_NAMESPACE, nodeIds, TYPES_NAMESPACE } from '../../../io/opcua/model.ts';
import { crossing, until } from '../../support/cli.ts';
import { handScanned } from '../../support/gate.ts';
import { browseAll, id, serveCrossing } from '../../support/opcua.ts';

describe('the OPC UA model of Cullybackey', () => {
  let served, user, nodes;
  before(async () => {
    served = await serveCrossing({ view: handScanned(crossing('cullybackey')) });
    user = await served.login('observer');
    nodes = await browseAll(user.session, id('Crossing'));
  });
  after(() => served.stop());

  const ofType = (type) => nodes.filter(({ typeDefinition }) => typeDefinition.value === type);

  it('keeps its namespaces at fixed indices', async () => {
    expect((await user.session.readNamespaceArray()).slice(2, 4)).to.eql([TYPES_NAMESPACE, CROSSING_NAMESPACE]);
  });

  it('has a node for each point, indication, alarm and command, with ids made only from names', () => {
    const { points, indications, alarms, commands } = served.view.program;
    const wanted = [
      ...points.map(({ name }) => nodeIds.point(name)),
      ...indications.map(({ name }) => nodeIds.indication(name)),
      ...alarms.flatMap(({ name }) => ['alarm', 'condition', 'acknowledged', 'eventId'].map((to) => nodeIds[to](name))),
      ...commands.flatMap(({ name }) => [nodeIds.command(name), nodeIds.refusal(name)]),
      ...Object.values(nodeIds).filter((path) => typeof path === 'string' && path !== nodeIds.crossing),
      'Points/track.main.a.clear',
      'Commands/crossing_clear',
    ];
    expect(nodes.map(({ nodeId }) => nodeId)).to.include.members(wanted.map(id));
    expect(nodes.map(({ nodeId }) => nodeId).filter((nodeId) => !nodeId.startsWith('ns=3;s='))).to.eql([]);
  });

  it('shows the equipment as typed objects that follow their points', async () => {
    const counts = ['BarrierType', 'RoadSignalType', 'TrackSectionType', 'RailSignalType'].map((t) => ofType(t).length);
    expect(counts).to.eql([4, 4, 5, 2]);
    expect(await user.value('Barriers/exit_a/Group')).to.equal('exit');
    served.set({ 'barrier.exit_a.intact': false, 'track.main.island.clear': false });
    const paths = ['Barriers/exit_a/Intact', 'Barriers/exit_b/Intact', 'TrackSections/main.island/Clear'];
    expect(await Promise.all(paths.map(user.value))).to.eql([false, true, false]);
    expect(await user.quality('Barriers/exit_a/HoldUp')).to.equal('BadNodeIdUnknown');
  });

  it('describes every node of its own', async () => {
    const own = nodes.filter(({ nodeId }) => !nodeId.includes('-'));
    const texts = await user.session.read(own.map(({ nodeId }) => ({ nodeId, attributeId: AttributeIds.Description })));
    expect(own.filter((_, at) => !texts[at].value.value?.text).map(({ nodeId }) => nodeId)).to.eql([]);
  });

  it('publishes the fingerprint, and a description with no path of this machine in it', async () => {
    const text = await user.value(nodeIds.description);
    const description = JSON.parse(text);
    expect(await user.value(nodeIds.fingerprint)).to.equal(served.view.program.fingerprint);
    expect(description).to.include({ version: 1, name: served.view.program.name, order: served.view.program.order });
    expect(description.equipment.barriers).to.have.length(4);
    expect(description.commands.map(({ name }) => name)).to.include.members(['lower', 'raise', 'stop']);
    expect(text).not.to.contain(packageRoot);
  });

  it('has the very types of the shipped NodeSet', async () => {
    const file = join(packageRoot, 'deploy', 'opcua', 'Wigwag.NodeSet2.xml');
    const shipped = AddressSpace.create();
    shipped.registerNamespace('urn:test:own');
    await generateAddressSpace(shipped, [nodesets.standard, file]);
    const attributes = ['BrowseName', 'Description', 'NodeClass', 'DataType', 'AccessLevel'];
    async function typesOf(session) {
      const found = (await browseAll(session, 'ns=0;i=58')).filter(({ nodeId }) => nodeId.startsWith('ns=2;'));
      const describe = async ({ nodeId, parent, referenceTypeId, typeDefinition, nodeClass }) => {
        const values = await session.read(attributes.map((name) => ({ nodeId, attributeId: AttributeIds[name] })));
        const { references } = await session.browse({ nodeId, referenceTypeId: 'i=37', resultMask: 63 });
        const type = nodeClass === NodeClass.Method ? '' : typeDefinition;
        const facts = [parent, referenceTypeId, type, references[0]?.nodeId, ...values.map(({ value }) => value.value)];
        return `${nodeId}: ${facts.join(' | ')}`;
      };
      return (await Promise.all(found.map(describe))).sort();
    }
    const live = await typesOf(user.session);
    const fromFile = await typesOf(new PseudoSession(shipped));
    expect(fromFile.join('\n'), 'run scripts/nodeset.js').to.equal(live.join('\n'));
    expect(live).to.have.length(readFileSync(file, 'utf8').match(/<UA\w+ NodeId=/g).length);
    shipped.dispose();
  });
});

describe('the quality of OPC UA values', () => {
  let served, user;
  before(async () => {
    served = await serveCrossing();
    user = await served.login('observer');
  });
  afterEach(() => served.set({ 'device.hut.ok': true, 'train.away': true }));
  after(() => served.stop());

  it('stamps a change with the time of its scan, and loses none however brief', async () => {
    const seen = await user.watch('Points/train.away');
    await until('the first value comes', () => seen.length === 1);
    const scanMs = Date.now() + 1;
    served.set({ 'train.away': false }, scanMs);
    served.set({ 'train.away': true }, scanMs + 5);
    await until('both changes come', () => seen.length === 3);
    const changes = seen.slice(1).map(({ value, sourceTimestamp }) => [value.value, sourceTimestamp - scanMs]);
    expect(changes).to.eql([
      [false, 0],
      [true, 5],
    ]);
  });

  it("is Bad for a lost device's points and for what the logic draws from them, but not for the news of it", async () => {
    const seen = await user.watch('Points/power.main');
    served.set({ 'device.hut.ok': false });
    await until('a subscriber is told', () => seen.at(-1)?.statusCode.isBad());
    for (const path of ['Points/power.main', 'Indications/down', 'Alarms/mains', 'Refusals/raise']) {
      expect([await user.quality(path), await user.value(path)], path).to.eql(['BadDeviceFailure', null]);
    }
    const system = served.view.program.alarms.filter(({ origin }) => origin === 'system');
    const alarms = system.map(({ name }) => nodeIds.alarm(name));
    for (const path of ['Points/train.away', 'Health/IoOk', 'Devices/hut/Ok', 'Health/Heartbeat', ...alarms]) {
      expect(await user.quality(path), path).to.equal('Good');
    }
    expect(await Promise.all(alarms.map(user.value))).to.include(true);
    served.set({ 'device.hut.ok': true });
    await until('it is Good again', () => seen.at(-1).statusCode.isGood() && seen.at(-1).value.value === true);
  });

  it('is Bad for everything that the controller says, once it is gone', async () => {
    served.publish(false);
    const nodes = await browseAll(user.session, id('Crossing'));
    const live = nodes.filter(({ nodeId }) =>
      /=(Points|Indications|Alarms|Refusals|Health|Devices\/\w+)\//.test(nodeId),
    );
    const values = await user.session.read(live.map(({ nodeId }) => ({ nodeId, attributeId: AttributeIds.Value })));
    expect([...new Set(values.map(({ statusCode }) => statusCode.name))]).to.eql(['BadNoCommunication']);
  });

  it('moves the heartbeat only when there has been a new scan', async () => {
    const first = await user.value(nodeIds.heartbeat);
    await until('it beats', async () => (served.set({}), (await user.value(nodeIds.heartbeat)) > first));
    const [last, sinceMs] = [await user.value(nodeIds.heartbeat), performance.now()];
    await until('two beats are overdue', () => (served.publish(), performance.now() - sinceMs > 1200));
    expect(await user.value(nodeIds.heartbeat)).to.equal(last);
  });
});
