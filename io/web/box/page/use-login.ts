import { useState } from 'preact/hooks';
import type { Answer } from '../../../opcua/client/ports.ts';
import type { LoginReply } from '../protocol.ts';
import { post, type RequestFailure } from './requests.ts';

const STORAGE_KEY = 'wigwag-login';

export interface Desk {
  readonly login: LoginReply | undefined;
  /** Throws a `RequestFailure` if it is refused. */
  logIn(path: string, body: object): Promise<void>;
  logOut(): void;
  /** Sends a request as the person logged in. */
  send(path: string, body: object): Promise<Answer>;
}

/** The login lasts through a reload, but not beyond this tab. `shownMs` is the box's time of what is on show. */
export function useLogin(shownMs: number): Desk {
  const [login, setLogin] = useState(() => {
    return (JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? 'null') as LoginReply | null) ?? undefined;
  });

  function keep(next: LoginReply | undefined): void {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(next ?? null));
    setLogin(next);
  }

  async function send(path: string, body: object): Promise<Answer> {
    if (login === undefined) return { result: 'refused', reason: 'Log in first' };
    try {
      return await post<Answer>(path, { ...body, shownMs }, login.token);
    } catch (error) {
      const { status, message } = error as RequestFailure;
      if (status === 401 && sessionStorage.getItem(STORAGE_KEY)?.includes(login.token)) keep(undefined);
      return { result: status === 0 ? 'unknown' : 'refused', reason: message };
    }
  }

  return {
    login,
    send,
    logIn: async (path, body) => keep(await post<LoginReply>(path, body)),
    logOut: () => {
      void send('/logout', {});
      keep(undefined);
    },
  };
}
