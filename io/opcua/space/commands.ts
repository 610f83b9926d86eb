/** The command methods, and the rule that one session gives commands at a time. */
import { DataType, type ISessionContext, type ServerSession, StatusCodes, type UAMethod } from 'node-opcua';
import type { Variant } from 'node-opcua';
import type { CommandOutcome, LiveCrossing, Log } from '../../../runtime/ports.ts';
import { allowCalls } from '../access/permissions.ts';
import type { Sessions } from '../access/sessions.ts';
import { nodeIds, type Role } from '../model.ts';
import type { CrossingSpace } from './crossing-space.ts';
import { addMethod } from './types.ts';

/** A pulled cable closes no socket, so a holder that is silent for this long counts as gone. */
const SILENT_HOLDER_MS = 30_000;

type Answer = Pick<CommandOutcome, 'result' | 'reason'>;

const ACCEPTED: Answer = { result: 'accepted', reason: '' };

interface Caller {
  readonly session: ServerSession;
  readonly user: string;
}

export class Control {
  readonly #space: CrossingSpace;
  readonly #sessions: Sessions;
  readonly #log: Log;
  readonly #gone = (): void => this.#free('its session has gone');
  #holder: Caller | undefined;

  constructor(space: CrossingSpace, sessions: Sessions, log: Log) {
    this.#space = space;
    this.#sessions = sessions;
    this.#log = log;
    space.setText(nodeIds.controlHolder, '');
    serve(space.node(nodeIds.takeControl) as UAMethod, ['signaller'], (caller) => this.take(caller));
    serve(space.node(nodeIds.releaseControl) as UAMethod, ['signaller', 'maintainer'], (by) => this.#release(by));
  }

  /** Frees control from a holder that may no longer command, or has gone quiet. */
  sweep(): void {
    const session = this.#holder?.session;
    if (session === undefined) return;
    const silentMs = session.clientLastContactTime;
    if (this.#sessions.roleOf(session) !== 'signaller') this.#free('the user is no longer a signaller');
    else if (silentMs > SILENT_HOLDER_MS) this.#free('its session has gone quiet');
  }

  take(caller: Caller): Answer {
    if (this.#holder !== undefined && this.#holder.session !== caller.session) return this.#heldElsewhere();
    if (this.#holder?.user === caller.user) return ACCEPTED;
    this.#free('its session has changed user');
    this.#holder = caller;
    caller.session.on('session_closed', this.#gone).on('channel_aborted', this.#gone);
    this.#space.setText(nodeIds.controlHolder, caller.user);
    this.#log.info(`${caller.user} has control.`);
    return ACCEPTED;
  }

  #release({ session, user }: Caller): Answer {
    const entitled = this.#holder?.session === session || this.#sessions.roleOf(session) === 'maintainer';
    if (this.#holder !== undefined && !entitled) return this.#heldElsewhere();
    this.#free(`${user} released it`);
    return ACCEPTED;
  }

  #heldElsewhere(): Answer {
    return { result: 'refused', reason: `${this.#holder?.user} has control, at another control point` };
  }

  #free(cause: string): void {
    if (this.#holder === undefined) return;
    this.#holder.session.off('session_closed', this.#gone).off('channel_aborted', this.#gone);
    this.#log.info(`${this.#holder.user} no longer has control: ${cause}.`);
    this.#holder = undefined;
    this.#space.setText(nodeIds.controlHolder, '');
  }
}

/** The first signaller to command takes control, so a site with one control point need never think about it. */
export function addCommands(
  space: CrossingSpace,
  crossing: LiveCrossing,
  control: Control,
  onTurnedAway?: (outcome: CommandOutcome) => void,
): void {
  for (const { name, label } of crossing.program.commands) {
    const description = `Gives the command "${label}" to the crossing's logic`;
    const placing = { parent: space.node(nodeIds.commands), id: nodeIds.command(name), name, label, description };
    serve(addMethod(space.namespace, placing), ['signaller'], (caller) => {
      const taken = control.take(caller);
      if (taken === ACCEPTED) return crossing.command(name, caller.user);
      onTurnedAway?.({ command: name, by: caller.user, ...taken });
      return taken;
    });
  }
}

/** A refusal is a Good call: with any other status, many clients throw the reason away. */
function serve(method: UAMethod, callers: readonly Role[], act: (caller: Caller) => Answer | Promise<Answer>): void {
  allowCalls(method, callers);
  method.bindMethod(async (_inputs: Variant[], context: ISessionContext) => {
    const { result, reason } = await act({ session: context.session as ServerSession, user: context.getUserName() });
    const outputArguments = [result, reason].map((value) => ({ dataType: DataType.String, value }));
    return { statusCode: StatusCodes.Good, outputArguments };
  });
}
