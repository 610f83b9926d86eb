import { Argument, type Command, Option } from 'commander';
import { addUser, listUsers, removeUser, setPassword, setRole } from '../../io/opcua/access/users.ts';
import { SHORTEST_PASSWORD } from '../../io/opcua/access/users.ts';
import { type Role, ROLES } from '../../io/opcua/model.ts';
import { readPassword } from '../password.ts';

interface Options {
  readonly stateDir: string;
}

const HELP = `
Roles:
  observer    reads values, alarms and history
  signaller   also gives commands and acknowledges alarms
  maintainer  reads, acknowledges alarms, and frees control from a stuck session

A password has at least ${SHORTEST_PASSWORD} characters. It is asked for, or read from standard input.
A running controller follows each change within a second.

Examples:
  wigwag users add scada --role observer --state-dir .wigwag/Ballymartin
  wigwag users add box --role signaller --state-dir /var/lib/wigwag < password.txt
  wigwag users list --state-dir /var/lib/wigwag`;

export function define(command: Command): void {
  command.description('Manage who may log in over OPC UA.').addHelpText('after', HELP);
  const subcommand = (usage: string, description: string): Command =>
    command
      .command(usage)
      .description(description)
      .requiredOption('--state-dir <dir>', "the controller's state folder");

  subcommand('add <name>', 'add a user; the password is asked for, or read from standard input')
    .addOption(new Option('--role <role>', 'what the user may do').choices(ROLES).default('observer'))
    .action(async (name: string, { stateDir, role }: Options & { role: Role }) => {
      await addUser(stateDir, name, role, await readPassword(name));
      console.log(`Added ${name} as ${role}.`);
    });

  subcommand('list', 'list the users and their roles').action(({ stateDir }: Options) => {
    const users = listUsers(stateDir);
    if (users.length === 0) console.error(`There are no users in ${stateDir}.`);
    const width = Math.max(...users.map(({ name }) => name.length));
    for (const { name, role } of users) console.log(`${name.padEnd(width)}  ${role}`);
  });

  subcommand('remove <name>', 'remove a user, and end their sessions').action(
    async (name: string, { stateDir }: Options) => {
      await removeUser(stateDir, name);
      console.log(`Removed ${name}.`);
    },
  );

  subcommand('password <name>', "change a user's password, and end their sessions").action(
    async (name: string, { stateDir }: Options) => {
      await setPassword(stateDir, name, await readPassword(name));
      console.log(`Changed the password of ${name}.`);
    },
  );

  subcommand('role <name>', "change a user's role")
    .addArgument(new Argument('<role>', 'what the user may do').choices(ROLES))
    .action(async (name: string, role: Role, { stateDir }: Options) => {
      await setRole(stateDir, name, role);
      console.log(`The role of ${name} is now ${role}.`);
    });
}
