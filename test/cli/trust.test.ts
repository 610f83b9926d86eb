import { X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { isTrusted, keepRejected, listCertificates, MAX_REJECTED } from '../../io/opcua/access/trust.ts';
import { thumbprintOf } from '../../io/opcua/access/trust.ts';
import { tempDir, wigwag } from '../support/cli.ts';
import { makeClientIdentity } from '../support/opcua.ts';

describe('wigwag trust', () => {
  let stateDir, identity, certificate, thumbprint;
  before(async () => {
    identity = await makeClientIdentity();
    certificate = new X509Certificate(readFileSync(identity.file));
    thumbprint = thumbprintOf(certificate);
  });
  beforeEach(() => (stateDir = tempDir()));

  const trust = (args, options) => wigwag(['trust', ...args, '--state-dir', stateDir], options);

  it('lists a certificate that was turned away, accepts it and removes it', () => {
    keepRejected(stateDir, certificate);
    expect(trust(['list']).stdout).to.contain(`rejected  ${thumbprint}  CN=Test client  urn:test:client  valid until`);
    expect(isTrusted(stateDir, certificate)).to.equal(false);
    expect(trust(['accept', certificate.fingerprint.slice(0, 11)]).status).to.equal(0);
    expect(listCertificates(stateDir).map(({ standing }) => standing)).to.eql(['trusted']);
    expect(isTrusted(stateDir, certificate)).to.equal(true);
    trust(['remove', thumbprint]);
    expect(listCertificates(stateDir)).to.eql([]);
  });

  it('adds a DER file', () => {
    const file = join(tempDir(), 'client.der');
    writeFileSync(file, certificate.raw);
    expect(trust(['add', file]).stdout).to.contain(`Trusted ${thumbprint}`);
    expect(isTrusted(stateDir, certificate)).to.equal(true);
  });

  it('says what is wrong with a file or a thumbprint', () => {
    for (const [args, message] of [
      [['add', identity.manager.privateKey], 'is not a certificate'],
      [['add', 'absent.pem'], 'absent.pem: there is no such file'],
      [['accept', 'ab'], 'at least the first 8'],
      [['remove', '0123456789'], 'No thumbprint starts with'],
    ]) {
      const { status, stderr } = trust(args);
      expect(status).to.equal(1);
      expect(stderr).to.contain(message).and.not.to.contain('    at ');
    }
  });

  it("makes the server's certificate once, and prints it", () => {
    const made = new X509Certificate(trust(['server', '--format', 'pem', '--host', 'cabinet.example']).stdout);
    expect(made.checkHost('cabinet.example')).to.equal('cabinet.example');
    expect(trust(['server', '--format', 'der'], { encoding: 'buffer' }).stdout).to.eql(made.raw);
    expect(trust(['server']).stdout).to.contain(thumbprintOf(made));
  });

  it('keeps only the latest of the certificates that were turned away', () => {
    let latest;
    for (let count = 0; count < MAX_REJECTED + 5; count++) {
      const bytes = Buffer.from(certificate.raw);
      bytes[bytes.length - 1] = count;
      keepRejected(stateDir, (latest = new X509Certificate(bytes)));
    }
    const kept = listCertificates(stateDir).map((each) => each.thumbprint);
    expect(kept).to.have.length(MAX_REJECTED).and.to.include(thumbprintOf(latest));
  });
});
