import { chownSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { addUser, listUsers, passwordMatches, usersFile } from '../../io/opcua/access/users.ts';
import { tempDir, wigwag } from '../support/cli.ts';

describe('wigwag users', () => {
  let stateDir;
  beforeEach(() => (stateDir = join(tempDir(), 'state')));

  const users = (args, input = '') => wigwag(['users', ...args, '--state-dir', stateDir], { input });

  it('adds, lists, changes and removes a user, keeping only a hash', async () => {
    expect(users(['add', 'box', '--role', 'signaller'], 'first password\r\n').status).to.equal(0);
    expect(await passwordMatches('first password', listUsers(stateDir)[0].password)).to.equal(true);
    expect(readFileSync(usersFile(stateDir), 'utf8')).not.to.contain('first password');
    expect(statSync(usersFile(stateDir)).mode & 0o077).to.equal(0);
    users(['password', 'box'], 'second password');
    expect(await passwordMatches('second password', listUsers(stateDir)[0].password)).to.equal(true);
    users(['role', 'box', 'maintainer']);
    expect(users(['list']).stdout).to.equal('box  maintainer\n');
    users(['remove', 'box']);
    expect(listUsers(stateDir)).to.eql([]);
  });

  it('says what is wrong, and changes nothing', async () => {
    await addUser(stateDir, 'box', 'observer', 'long enough');
    const before = readFileSync(usersFile(stateDir), 'utf8');
    for (const [args, input, status, message] of [
      [['add', 'box'], 'long enough', 1, 'already a user'],
      [['add', 'button box.lower'], 'long enough', 1, "cannot be a user's name"],
      [['add', 'scada'], 'short', 1, 'from 8 to 200'],
      [['add', 'scada'], '', 1, 'No password'],
      [['remove', 'scada'], '', 1, 'no user "scada"'],
      [['role', 'box', 'king'], '', 2, 'observer, signaller, maintainer'],
    ]) {
      const result = users(args, input);
      expect([result.status, result.stdout], message).to.eql([status, '']);
      expect(result.stderr).to.contain(message).and.not.to.contain('    at ');
    }
    expect(readFileSync(usersFile(stateDir), 'utf8')).to.equal(before);
  });

  it('will not write over a file from a later release', () => {
    const later = '{ "version": 2, "users": [] }';
    mkdirSync(dirname(usersFile(stateDir)), { recursive: true });
    writeFileSync(usersFile(stateDir), later);
    const { status, stderr } = users(['add', 'box'], 'long enough');
    expect([status, readFileSync(usersFile(stateDir), 'utf8')]).to.eql([1, later]);
    expect(stderr).to.contain('users.json').and.to.contain('reads only version 1');
  });

  it("leaves the file to the state folder's owner, even when run by root", async () => {
    mkdirSync(stateDir);
    if (process.getuid() === 0) chownSync(stateDir, 4321, 4321);
    await addUser(stateDir, 'box', 'observer', 'long enough');
    for (const path of [usersFile(stateDir), dirname(usersFile(stateDir))]) {
      expect(statSync(path).uid).to.equal(statSync(stateDir).uid);
    }
  });
});
