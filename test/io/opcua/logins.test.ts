import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { packageRoot } from '../../../dsl/package-root.ts';
import { Logins } from '../../../io/opcua/access/logins.ts';
import { usersFile } from '../../../io/opcua/access/users.ts';
import { tempDir } from '../../support/cli.ts';
import { memoryLog } from '../../support/field.ts';

const PASSWORD = 'amber then red';

describe('logins', () => {
  let logins, pauses;
  beforeEach(() => {
    const stateDir = tempDir();
    cpSync(join(packageRoot, 'test', 'fixtures', 'opcua', 'users-v1.json'), usersFile(stateDir));
    pauses = [];
    logins = new Logins(stateDir, memoryLog(), async (ms) => pauses.push(ms));
  });

  it('work with a users file of version 1', async () => {
    expect(await logins.check('panel', 'box', PASSWORD)).to.include({ name: 'box', role: 'signaller' });
    expect(await logins.check('panel', 'scada', PASSWORD)).to.include({ role: 'observer' });
    expect(await logins.check('panel', 'box', `${PASSWORD}.`)).to.equal(undefined);
  });

  it('are slowed by repeated failures, even sent at once, but only for that client and never for good', async () => {
    const guesses = Array.from({ length: 8 }, (_, count) => logins.check('laptop', 'box', `guess ${count}`));
    expect(new Set(await Promise.all(guesses))).to.eql(new Set([undefined]));
    expect(pauses.splice(0)).to.eql([500, 1000, 2000, 4000, 8000]);
    expect(await logins.check('panel', 'box', PASSWORD)).to.include({ name: 'box' });
    expect(pauses).to.eql([]);
    for (let count = 0; count < 2; count++) expect(await logins.check('laptop', 'box', PASSWORD)).to.be.an('object');
    expect(pauses).to.eql([8000]);
  });
});
