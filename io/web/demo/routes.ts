import type { Observable } from 'rxjs';
import { z } from 'zod';
import type { Credentials } from '../../opcua/client/ports.ts';
import { loginReply } from '../box/routes.ts';
import type { SignalBox } from '../box/signal-box.ts';
import { sendEvents } from '../http-events.ts';
import { readJson, type Routes, sendJson } from '../http-exchange.ts';
import type { Pull, SimulatedCrossing } from './protocol.ts';

export interface Simulator {
  /** Gives the latest at once, and then at least once a second. */
  readonly crossings$: Observable<readonly SimulatedCrossing[]>;
  /** The user that the demo has made at every crossing. */
  readonly signaller: Credentials;
  pull(pull: Pull): void;
}

const pullSchema = z.object({ crossing: z.string(), label: z.string(), on: z.boolean() });

export function demoRoutes(box: SignalBox, simulator: Simulator): Routes {
  return {
    'GET /demo/events': ({ response }) => sendEvents(response, simulator.crossings$),
    'POST /demo/pull': async ({ request, response }) => {
      simulator.pull(await readJson(request, pullSchema));
      sendJson(response, {});
    },
    // Every tab shares the one login, so that a newcomer is never refused because another of their tabs has control.
    'POST /demo/login': async ({ response }) => {
      sendJson(response, loginReply(box.logins.all()[0] ?? (await box.logIn(simulator.signaller))));
    },
  };
}
