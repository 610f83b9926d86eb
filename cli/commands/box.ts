import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { clientIdentity } from '../../io/opcua/access/identity.ts';
import { loadConfig } from '../../io/web/box/config.ts';
import { serveBox } from '../../io/web/box/server.ts';
import { createLog } from '../log.ts';
import { watchForStop } from '../stop-requests.ts';

const help = `
The configuration is JSON. Its paths count from its own folder; docs/signal-box.md has every setting.

  {
    "name": "Coleraine",
    "port": 8080,
    "crossings": [
      {
        "name": "Cullybackey",
        "url": "opc.tcp://127.0.0.1:4840",
        "certificate": "cullybackey.pem",
        "user": "coleraine-box",
        "passwordFile": "box.password"
      }
    ]
  }

"certificate" is what "wigwag trust server --format pem" prints at the crossing, and "user" is an observer there.
A signaller logs in on the page with a name and password of their own, which each crossing checks.

Examples:
  wigwag box coleraine.json --certificate > box.pem    then, at each crossing: wigwag trust add box.pem ...
  wigwag box coleraine.json`;

export function define(command: Command): void {
  command
    .description("Serve the signaller's panel, as an OPC UA client of one or many crossings.")
    .argument('<config>', 'the configuration file')
    .option('--certificate', "check the configuration, print the box's own certificate and end")
    .addHelpText('after', help)
    .action(run);
}

async function run(file: string, options: { readonly certificate?: boolean }): Promise<void> {
  const config = loadConfig(file);
  const identity = await clientIdentity(config.stateDir, config.name);
  if (options.certificate) return void process.stdout.write(readFileSync(identity.file));
  const log = createLog();
  const box = await serveBox(config, { log });
  const { orderly, urgent } = watchForStop();
  log.info(`${config.name} signal box starts. Its certificate's thumbprint is ${identity.thumbprint}`);
  process.stdout.write(`The panel is at ${box.url}\n`);
  box.connect(identity);
  await Promise.race([orderly, urgent]);
  await box.close();
  await log.flush();
  process.exit(0);
}
