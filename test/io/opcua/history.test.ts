import { writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { constructEventFilter, HistoryReadRequest, ofType, ReadEventDetails, ReadRawModifiedDetails } from 'node-opcua';
import { ReadAtTimeDetails, TimestampsToReturn } from 'node-opcua';
import { startRecorder } from '../../../runtime/recorder/recorder.ts';
import { recordFile } from '../../../runtime/state-folder.ts';
import { memoryLog } from '../../support/field.ts';
import { handScanned } from '../../support/gate.ts';
import { id, preparedStateDir, serveCrossing } from '../../support/opcua.ts';

const EPOCH_MS = Date.UTC(2030, 0, 1);
const UNSET = new Date(Date.UTC(1601, 0, 1));
const at = (seconds) => (seconds === undefined ? UNSET : new Date(EPOCH_MS + seconds * 1000));

/** Records one run of the controller in virtual time. Each step is a time in seconds and its changes of input. */
async function recordRun(stateDir, steps) {
  let nowMs = steps[0][0] * 1000;
  const view = handScanned(undefined, () => nowMs);
  const recorder = startRecorder(view, { stateDir, log: memoryLog(), onFault() {}, wallMs: () => EPOCH_MS + nowMs });
  for (const [seconds, inputs] of steps) {
    nowMs = seconds * 1000;
    view.set(inputs);
  }
  await recorder.written();
  await recorder.stop('the test is over');
}

describe('OPC UA history', () => {
  let served, user;
  before(async () => {
    const stateDir = await preparedStateDir();
    await recordRun(stateDir, [
      [0, {}],
      [10, { 'train.away': false }],
      [20, { 'train.away': true }],
      [30, { 'power.main': false }],
      [40, { 'device.hut.ok': false }],
      [50, { 'device.hut.ok': true, 'power.main': true }],
      [60, {}],
    ]);
    const flickers = Array.from({ length: 2500 }, (_, count) => [9020 + count, { 'local.selected': count % 2 === 0 }]);
    await recordRun(stateDir, [[9000, {}], [9010, { 'train.away': false }], ...flickers]);
    served = await serveCrossing({ stateDir });
    user = await served.login('observer');
  });
  after(() => served.stop());

  async function page(nodeId, historyReadDetails, continuationPoint, from = user) {
    const nodesToRead = [{ nodeId, continuationPoint }];
    const timestampsToReturn = TimestampsToReturn.Source;
    const request = new HistoryReadRequest({ historyReadDetails, nodesToRead, timestampsToReturn });
    return (await from.session.historyRead(request)).results[0];
  }

  async function pages(nodeId, details) {
    const results = [await page(nodeId, details)];
    while (results.at(-1).continuationPoint?.length) {
      results.push(await page(nodeId, details, results.at(-1).continuationPoint));
    }
    return results;
  }

  const raw = (start, end, more) =>
    new ReadRawModifiedDetails({ startTime: at(start), endTime: at(end), returnBounds: false, ...more });

  /** Each value as "seconds value", or "seconds status" if it is not Good. */
  async function values(path, ...range) {
    const dataValues = (await pages(id(path), raw(...range))).flatMap(({ historyData }) => historyData.dataValues);
    return dataValues.map(({ sourceTimestamp, statusCode, value }) => {
      return `${(sourceTimestamp - EPOCH_MS) / 1000} ${statusCode.isGood() ? value.value : statusCode.name}`;
    });
  }

  const TRAIN = ['0 true', '10 false', '20 true', '60 BadNoCommunication', '9000 true', '9010 false'];

  it('reaches back over a restart, and shows when the controller was not running', async () => {
    expect(await values('Points/train.away', -5, 9500)).to.eql(TRAIN);
  });

  it('includes the start and leaves out the end, in either direction', async () => {
    expect(await values('Points/train.away', 10, 20)).to.eql(['10 false']);
    expect(await values('Points/train.away', 20, 10)).to.eql(['20 true']);
    expect(await values('Points/train.away', 10, 10)).to.eql(['10 false']);
    expect(await values('Points/train.away', 9500, -5)).to.eql(TRAIN.toReversed());
  });

  it('gives so many values from an open start or end', async () => {
    const two = { numValuesPerNode: 2 };
    expect(await values('Points/train.away', 5, undefined, two)).to.eql(['10 false', '20 true']);
    expect(await values('Points/train.away', undefined, 9005, two)).to.eql(['9000 true', '60 BadNoCommunication']);
  });

  it('gives the bounds, or says that there are none, whatever the size of a page', async () => {
    for (const numValuesPerNode of [0, 1, 2]) {
      const bounded = (start, end) => values('Points/train.away', start, end, { returnBounds: true, numValuesPerNode });
      expect(await bounded(5, 15)).to.eql(['0 true', '10 false', '20 true']);
      expect(await bounded(15, 5)).to.eql(['20 true', '10 false', '0 true']);
      expect(await bounded(10, 20)).to.eql(['10 false', '20 true']);
      expect(await bounded(12, 13)).to.eql(['10 false', '20 true']);
      expect(await bounded(-5, 5)).to.eql(['-5 BadBoundNotFound', '0 true', '10 false']);
      expect(await bounded(5, -5)).to.eql(['10 false', '0 true', '-5 BadBoundNotFound']);
    }
  });

  it('pages through more than a thousand values with none lost or doubled', async () => {
    const all = Array.from({ length: 2500 }, (_, count) => `${9020 + count} ${count % 2 === 0}`);
    const upToStop = (list) => list.filter((text) => !text.includes('Bad'));
    expect(upToStop(await values('Points/local.selected', 9015, 20_000))).to.eql(all);
    expect(upToStop(await values('Points/local.selected', 20_000, 9015))).to.eql(all.toReversed());
  });

  it('is Bad for the time that the I/O was lost, as the live value was', async () => {
    expect(await values('Points/power.main', 25, 55)).to.eql(['30 false', '40 BadDeviceFailure', '50 true']);
    expect(await values('Alarms/mains', 25, 55)).to.eql(['30 true', '40 BadDeviceFailure', '50 false']);
    expect(await values('Indications/down', 25, 55)).to.eql(['40 BadDeviceFailure', '50 false']);
  });

  it("gives past alarms as events, through the client's filter", async () => {
    async function events(nodeId, where) {
      const filter = constructEventFilter(['Time', 'ConditionName', 'ActiveState.Id', 'Severity'], where);
      const details = new ReadEventDetails({ startTime: at(0), endTime: at(100), numValuesPerNode: 1, filter });
      const lists = (await pages(nodeId, details)).flatMap(({ historyData }) => historyData.events);
      return lists.map(({ eventFields }) => eventFields.slice(0, 4).map(({ value }) => value));
    }
    const all = await events(id('Crossing'));
    expect(all.filter(([, name]) => name === 'mains')).to.eql([
      [at(30), 'mains', true, 900],
      [at(40), 'mains', false, 900],
    ]);
    expect(all.filter(([time, , active, severity]) => +time === +at(40) && active && severity === 800)).not.to.eql([]);
    expect(await events('i=2253', ofType('AlarmConditionType'))).to.eql(all);
    expect(await events('i=2253', ofType('AuditEventType'))).to.eql([]);
  });

  it('says what it cannot answer', async () => {
    const status = async (...args) => (await page(id('Points/lamp'), ...args)).statusCode.name;
    expect(await status(raw(-100, -50))).to.equal('GoodNoData');
    expect(await status(raw(0, 50), Buffer.from('nonsense'))).to.equal('BadContinuationPointInvalid');
    expect(await status(new ReadAtTimeDetails({ reqTimes: [at(1)] }))).to.equal('BadHistoryOperationUnsupported');
  });

  it('reports a damaged record, and goes on serving', async () => {
    const stateDir = await preparedStateDir();
    const other = await serveCrossing({ stateDir });
    try {
      const reader = await other.login('observer');
      const status = async () => (await page(id('Points/lamp'), raw(0, 50), undefined, reader)).statusCode.name;
      expect(await status()).to.equal('GoodNoData');
      writeFileSync(recordFile(stateDir), 'not a database'.repeat(100));
      expect([await status(), await status()]).to.eql(['BadDataUnavailable', 'BadDataUnavailable']);
      expect(other.log.lines.at(-1)).to.contain('record.sqlite');
      expect(await reader.value('Points/lamp')).to.equal(false);
    } finally {
      await other.stop();
    }
  });
});
