/** The maintainer's page: a read-only view of a running controller. It has no route that changes anything. */
import { map, throttleTime } from 'rxjs';
import type { Listen, LiveCrossing } from '../../../runtime/ports.ts';
import { sendEvents } from '../http-events.ts';
import { sendJson } from '../http-exchange.ts';
import { type Site, startSite } from '../http.ts';
import { recentClosures } from './closures.ts';
import { describe } from './describe.ts';
import type { State } from './messages.ts';

const REFRESH_MS = 80;

export interface MaintainerOptions {
  readonly listen: Listen;
  /** Where the event record is. */
  readonly stateDir: string;
}

/** Throws a `Problem` if it cannot listen. */
export function startMaintainerPage(crossing: LiveCrossing, { listen, stateDir }: MaintainerOptions): Promise<Site> {
  const { program } = crossing;
  const description = describe(program);
  const closures = recentClosures(stateDir, program.fingerprint);
  const states$ = crossing.state$.pipe(
    throttleTime(REFRESH_MS, undefined, { leading: true, trailing: true }),
    map((state): State => ({ ...state, edition: description.edition, values: state.values.join('') })),
  );
  return startSite({
    what: "The maintainer's page",
    page: 'maintainer',
    title: `${program.title}: maintainer’s page`,
    listen,
    routes: {
      'GET /crossing': ({ response }) => sendJson(response, description),
      'GET /closures': ({ response }) => sendJson(response, closures()),
      'GET /events': ({ response }) => sendEvents(response, states$),
    },
  });
}
