/** The panel's requests. Anyone who can reach it may look; everything else needs a login. */
import { z } from 'zod';
import type { Answer } from '../../opcua/client/ports.ts';
import { sendEvents } from '../http-events.ts';
import { HttpError, readJson, type Route, type Routes, sendJson } from '../http-exchange.ts';
import type { Login } from './logins.ts';
import type { LoginReply } from './protocol.ts';
import type { SignalBox } from './signal-box.ts';

const name = z.string().min(1).max(256);
const TOO_LATE: Answer = { result: 'expired', reason: 'It took too long to reach the box' };

export function loginReply({ token, user, role }: Login): LoginReply {
  return { token, user, role };
}

export function panelRoutes(box: SignalBox): Routes {
  /** The token is a header and not a cookie, so a browser never adds it to a request that another page makes. */
  function loggedIn<Body>(schema: z.ZodType<Body>, action: (login: Login, body: Body) => unknown): Route {
    return async ({ request, response }) => {
      const body = await readJson(request, schema);
      const login = box.logins.find(request.headers.authorization?.replace(/^Bearer /, '') ?? '');
      if (login === undefined) throw new HttpError(401, 'Log in first.');
      sendJson(response, (await action(login, body)) ?? {});
    };
  }

  /** Like `loggedIn`, for what must be done now or not at all. */
  function prompt<Body>(
    schema: z.ZodType<Body>,
    action: (login: Login, body: Body) => Answer | Promise<Answer>,
  ): Route {
    return loggedIn(schema.and(z.object({ shownMs: z.number() })), (login, body) => {
      return box.isRecent(body.shownMs) ? action(login, body) : TOO_LATE;
    });
  }

  return {
    'GET /events': ({ response }) => sendEvents(response, box.messages$),
    'GET /duty': ({ response }) => sendJson(response, box.dutyReport()),
    'POST /login': async ({ request, response }) => {
      const credentials = await readJson(request, z.object({ user: name, password: z.string().min(1).max(1024) }));
      sendJson(response, loginReply(await box.logIn(credentials)));
    },
    'POST /logout': loggedIn(z.object({}), (login) => box.logOut(login)),
    'POST /presence': loggedIn(z.object({ soundOn: z.boolean() }), (login, { soundOn }) => {
      box.logins.notePresence(login, soundOn);
    }),
    'POST /command': prompt(z.object({ crossing: name, command: name }), (login, { crossing, command }) => {
      return box.command(login, crossing, command);
    }),
    'POST /control': prompt(z.object({ crossing: name, take: z.boolean() }), (login, { crossing, take }) => {
      return box.setControl(login, crossing, take);
    }),
    'POST /acknowledge': loggedIn(z.object({ crossing: name, alarm: name, serial: z.int() }), (login, body) => {
      return box.acknowledge(login, body.crossing, body.alarm, body.serial);
    }),
    'POST /duty': prompt(z.object({ closed: z.boolean() }), (login, { closed }) => box.setClosed(login, closed)),
  };
}
