import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { serverIdentity } from '../../io/opcua/access/identity.ts';
import { acceptCertificate, type CertificateInfo, listCertificates } from '../../io/opcua/access/trust.ts';
import { removeCertificate, trustCertificate } from '../../io/opcua/access/trust.ts';

interface Options {
  readonly stateDir: string;
}

interface ServerOptions extends Options {
  readonly format: 'text' | 'pem' | 'der';
  readonly host?: string[];
}

const HELP = `
No client is trusted until you say so. Either add its certificate file, or let it try once, compare
the thumbprint in the list with the one that the client shows, and accept it.
A running controller follows each change within a second.

Examples:
  wigwag trust add scada.der --state-dir /var/lib/wigwag
  wigwag trust list --state-dir /var/lib/wigwag
  wigwag trust accept 3f2a91c4 --state-dir /var/lib/wigwag
  wigwag trust server --format der --state-dir /var/lib/wigwag > crossing.der`;

function summary({ thumbprint, subject, applicationUri, validFrom, validTo }: CertificateInfo): string {
  const day = (date: Date): string => date.toISOString().slice(0, 10);
  let validity = `${validTo < new Date() ? 'EXPIRED' : 'valid until'} ${day(validTo)}`;
  if (validFrom > new Date()) validity = `NOT VALID until ${day(validFrom)}`;
  return `${thumbprint}  ${subject}  ${applicationUri || '(no application URI)'}  ${validity}`;
}

async function printServer({ stateDir, format, host }: ServerOptions): Promise<void> {
  const identity = await serverIdentity(stateDir, host);
  const certificate = new X509Certificate(readFileSync(identity.file));
  const text = `${summary(identity)}\nNames: ${certificate.subjectAltName}\nFile: ${identity.file}\n`;
  process.stdout.write({ text, pem: certificate.toString(), der: certificate.raw }[format]);
}

export function define(command: Command): void {
  command.description('Manage which OPC UA client certificates may connect.').addHelpText('after', HELP);
  const subcommand = (usage: string, description: string): Command =>
    command
      .command(usage)
      .description(description)
      .requiredOption('--state-dir <dir>', "the controller's state folder");

  subcommand('list', 'list the trusted certificates, and those turned away').action(({ stateDir }: Options) => {
    const certificates = listCertificates(stateDir);
    if (certificates.length === 0) console.error(`No client certificate is trusted or rejected in ${stateDir}.`);
    for (const certificate of certificates) console.log(`${certificate.standing.padEnd(8)}  ${summary(certificate)}`);
  });

  subcommand('accept <thumbprint>', 'trust a certificate that was turned away').action(
    (thumbprint: string, { stateDir }: Options) =>
      console.log(`Trusted ${summary(acceptCertificate(stateDir, thumbprint))}`),
  );

  subcommand('add <file>', 'trust the certificate in a PEM or DER file').action((file: string, { stateDir }: Options) =>
    console.log(`Trusted ${summary(trustCertificate(stateDir, file))}`),
  );

  subcommand('remove <thumbprint>', 'forget a certificate, and end its sessions').action(
    (thumbprint: string, { stateDir }: Options) =>
      console.log(`Removed ${summary(removeCertificate(stateDir, thumbprint))}`),
  );

  subcommand('server', "print the server's own certificate, making it if there is none")
    .addOption(new Option('--format <format>', 'how to print it').choices(['text', 'pem', 'der']).default('text'))
    .option('--host <names...>', 'more names or IPv4 addresses for a certificate that has yet to be made')
    .action(printServer);
}
