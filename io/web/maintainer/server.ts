/** The maintainer's page: a read-only view of a running controller. */
import { auditTime, map } from 'rxjs';
import type { Listen, LiveCrossing } from '../../../runtime/ports.ts';
import { sendEvents } from '../http-events.ts';
import { type Site, startSite } from '../http.ts';

const REFRESH_MS = 100;

export interface MaintainerOptions {
  readonly listen: Listen;
  /** Where the event record is. */
  readonly stateDir: string;
}

/** Throws a `Problem` if it cannot listen. */
export function startMaintainerPage(crossing: LiveCrossing, { listen }: MaintainerOptions): Promise<Site> {
  const states$ = crossing.state$.pipe(
    auditTime(REFRESH_MS),
    map((state) => ({ ...state, values: state.values.join('') })),
  );
  return startSite({
    what: "The maintainer's page",
    page: 'maintainer',
    title: `${crossing.program.title}: maintainer`,
    listen,
    routes: { 'GET /events': ({ response }) => sendEvents(response, states$) },
  });
}
