import { expect } from 'chai';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { loadConfig } from '../../../../io/web/box/config.ts';
import { Problem } from '../../../../runtime/problem.ts';
import { tempDir, wigwag } from '../../../support/cli.ts';

describe("the box's configuration", () => {
  const folder = tempDir();
  const file = join(folder, 'box.json');
  const halt = { name: 'Halt', url: 'opc.tcp://127.0.0.1:4840', certificate: 'a.pem', user: 'box', passwordFile: 'pw' };
  const good = { name: 'Town', crossings: [halt] };
  const load = (config) => (writeFileSync(file, JSON.stringify(config)), loadConfig(file));
  before(() => {
    writeFileSync(join(folder, 'a.pem'), rootCertificates[0]);
    writeFileSync(join(folder, 'pw'), '\uFEFFa secret\r\n');
    writeFileSync(join(folder, 'empty'), '');
  });

  it('listens on loopback by default, and finds its files beside it', () => {
    const config = load(good);
    expect(config.listen).to.eql({ host: '127.0.0.1', port: 8080 });
    expect(config.stateDir).to.equal(join(folder, '.wigwag', 'box-Town'));
    expect(config.crossings[0]).to.include({ password: 'a secret', certificateFile: join(folder, 'a.pem') });
  });

  it('reads a file saved as UTF-16', () => {
    writeFileSync(file, `\uFEFF${JSON.stringify(good)}`, 'utf16le');
    expect(loadConfig(file).name).to.equal('Town');
  });

  const withHalt = (fields) => ({ crossings: [{ ...halt, ...fields }] });
  const withNeighbour = (url, name = 'Port') => ({ neighbours: [{ name, url }] });
  const faults = [
    [{ name: undefined }, 'name: this is needed'],
    [{ version: 2 }, 'version: this release reads only version 1'],
    [{ prot: 80 }, 'there is no setting called "prot"'],
    [{ port: '80' }, 'port: this must be of type number'],
    [{ port: 70_000 }, 'port: give a port from 0 to 65535'],
    [{ host: '0.0.0.0' }, 'host: passwords would cross the network unencrypted'],
    [{ crossings: [] }, 'crossings: list at least one'],
    [{ crossings: [halt, halt] }, 'crossings[1].name: "Halt" is listed twice'],
    [withHalt({ url: '127.0.0.1:4840' }), 'crossings[0].url: give an address such as opc.tcp://'],
    [withHalt({ certificate: undefined }), 'crossings[0].certificate: this is needed'],
    [withHalt({ certificate: 'pw' }), 'pw is not a certificate'],
    [withHalt({ passwordFile: 'gone' }), 'gone: there is no such file'],
    [withHalt({ passwordFile: 'empty' }), 'empty has no password'],
    [withHalt({ maintainerPage: 'javascript:alert(1)' }), 'crossings[0].maintainerPage: give an address'],
    [withNeighbour('nonsense'), 'neighbours[0].url: give an address'],
    [withNeighbour('http://port.invalid/'), 'neighbours[0].url: use https off loopback'],
    [withNeighbour('https://localhost/'), 'neighbours[0].certificate: https needs this'],
    [withNeighbour('http://localhost/', 'Town'), 'a box cannot be its own neighbour'],
  ];
  for (const [fields, message] of faults) {
    it(`says: ${message}`, () => expect(() => load({ ...good, ...fields })).to.throw(Problem, message));
  }

  it('ends the command with status 1 and the place of a slip in the JSON', () => {
    writeFileSync(file, '{\n  "name": "Town",\n}');
    const { status, stderr } = wigwag(['box', file]);
    expect(status).to.equal(1);
    expect(stderr).to.match(/^\S+box\.json is not JSON: .*line 3 column 1\)\n$/);
  });
});
