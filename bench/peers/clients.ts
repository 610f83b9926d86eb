/** Secure OPC UA clients that each subscribe to all that a signal box does, stay a while, leave and come back. */
import { setTimeout as sleep } from 'node:timers/promises';
import { Dice } from '../../assurance/scenarios/dice.ts';
import { Connection } from '../../io/opcua/client/connection.ts';
import { parseDescription } from '../../io/opcua/client/description.ts';
import { Follower } from '../../io/opcua/client/follower.ts';
import { nodeIds } from '../../io/opcua/model.ts';
import { messageOf } from '../../runtime/problem.ts';
import type { Access } from '../support/access.ts';
import { answerWith, peerSettings } from '../support/peer.ts';

export interface ClientsSettings {
  readonly access: Access;
  readonly url: string;
  readonly count: number;
  readonly meanStayMs: number;
}

export interface ClientsTally {
  /** How many of the clients have subscribed at least once. */
  arrived: number;
  sessions: number;
  failures: number;
  lastFailure: string;
}

const RETRY_MS = 1000;

const { access, url, count, meanStayMs } = peerSettings<ClientsSettings>();
const tally: ClientsTally = { arrived: 0, sessions: 0, failures: 0, lastFailure: '' };

async function comeAndGo(dice: Dice): Promise<never> {
  for (let visits = 0; ;) {
    const connection = new Connection(url, access.identity, access.serverCertificate);
    try {
      const session = await connection.open(access.credentials);
      await new Follower(parseDescription(await session.read(nodeIds.description))).subscribe(session);
      tally.sessions += 1;
      if (visits++ === 0) tally.arrived += 1;
      await sleep(dice.between(0.5, 1.5) * meanStayMs);
      // The other half just vanish, and leave the server to clear up after them.
      if (dice.chance(0.5)) await session.raw.close();
    } catch (error) {
      tally.failures += 1;
      tally.lastFailure = messageOf(error);
      await sleep(RETRY_MS);
    }
    connection.drop();
  }
}

for (let seed = 1; seed <= count; seed += 1) void comeAndGo(new Dice(seed));
answerWith(() => tally);
