/** Listens to another box, to learn whether it is watching the crossings that the two share. */
import { once } from 'node:events';
import { get as getPlain, type IncomingMessage } from 'node:http';
import { get as getTls } from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '../../../runtime/ports.ts';
import { messageOf } from '../../../runtime/problem.ts';
import type { NeighbourConfig } from './config.ts';
import { type DutyReport, dutyReportSchema } from './duty.ts';

const ASK_EVERY_MS = 500;
/** Counted from the asking, so that an answer held up on its way is not taken for news. */
const FRESH_MS = 2500;
const MAX_REPORT_BYTES = 2 ** 18;

export class Neighbour {
  readonly #config: NeighbourConfig;
  readonly #log: Log;
  #last: { readonly report: DutyReport; readonly askedMs: number } | undefined;
  #closed = false;

  constructor(config: NeighbourConfig, log: Log) {
    this.#config = config;
    this.#log = log;
    void this.#listen();
  }

  report(): DutyReport | undefined {
    const last = this.#last;
    return last !== undefined && performance.now() - last.askedMs < FRESH_MS ? last.report : undefined;
  }

  close(): void {
    this.#closed = true;
  }

  async #listen(): Promise<void> {
    const { name } = this.#config;
    let lastProblem: string | undefined;
    while (!this.#closed) {
      const askedMs = performance.now();
      let problem = '';
      try {
        this.#last = { report: await this.#ask(), askedMs };
      } catch (error) {
        problem = messageOf(error);
      }
      if (problem !== lastProblem && problem === '') this.#log.info(`${name} box is answering`);
      else if (problem !== lastProblem) this.#log.warn(`${name} box is not answering: ${problem}`);
      lastProblem = problem;
      await sleep(ASK_EVERY_MS, undefined, { ref: false });
    }
  }

  async #ask(): Promise<DutyReport> {
    const { name, url, certificate } = this.#config;
    const options = { signal: AbortSignal.timeout(FRESH_MS), ca: certificate, allowPartialTrustChain: true };
    const request = (url.startsWith('https:') ? getTls : getPlain)(new URL('duty', url), options);
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    request.on('error', () => response.destroy());
    if (response.statusCode !== 200 || !(Number(response.headers['content-length']) <= MAX_REPORT_BYTES)) {
      response.destroy();
      throw new Error(`${url} did not answer as a signal box does (status ${response.statusCode})`);
    }
    const text = Buffer.concat((await response.toArray()) as Buffer[]).toString('utf8');
    const { data: report } = dutyReportSchema.safeParse(JSON.parse(text));
    if (report === undefined) throw new Error(`${url} answered in a form that this version does not know`);
    if (report.box !== name) throw new Error(`${url} is ${JSON.stringify(report.box)}`);
    return report;
  }
}
