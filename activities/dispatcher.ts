// Lets messages that wait for the rate limit together share a request. It keeps nothing that matters:
// each message still belongs to the activity that waits for it, and every request is in the ledger first.
import { setTimeout } from 'node:timers/promises';
import { LANES, type Lane, type MailOutcome } from '../domain/messages/outcome.js';
import { isBatch } from '../domain/messages/request.js';
import type { Mailer } from '../gateways/mailer.js';
import { HELD, secondsUntilRoom } from '../ledger/messages/daily-limit.js';
import type { Envelope, Message } from '../ledger/messages/envelope.js';
import { bookMailSlot, pauseMail, takeFreeMailSlot } from '../ledger/messages/mail-gate.js';
import { inDoubtOf, openRequest, repeatRequest } from '../ledger/messages/open-request.js';
import { recordAnswer, recordTrouble } from '../ledger/messages/record-outcome.js';
import { Ledger, type Work } from '../ledger/records/ledger.js';

interface Waiting {
  id: string;
  lane: Lane;
  /** The request that it is to repeat. */
  inDoubtAs: string | null;
  /** A batch that it was in was refused as a whole, for a fault in one of them. */
  isAlone: boolean;
  now: Date;
  resolve(outcome: MailOutcome | null): void;
  reject(error: unknown): void;
}

export class Dispatcher {
  private waiting: Waiting[] = [];
  private isRunning = false;

  constructor(
    private readonly ledger: Ledger,
    private readonly mailer: Mailer,
    /** Withdraws a message in doubt if it is no longer true. */
    private readonly recheck: (message: Message, now: Date) => Promise<unknown>,
  ) {}

  /** Null when the message was not in the request after all, and is to be looked at again. */
  send(
    { id, inDoubtAs }: Pick<Envelope, 'id' | 'inDoubtAs'>,
    lane: Lane,
  ): Promise<MailOutcome | null> {
    const now = this.ledger.now();
    return new Promise((resolve, reject) =>
      this.queue({ id, lane, inDoubtAs, isAlone: false, now, resolve, reject }),
    );
  }

  private queue(...more: Waiting[]): void {
    this.waiting.push(...more);
    if (!this.isRunning) void this.run();
  }

  private async run(): Promise<void> {
    const { ledger, mailer } = this;
    this.isRunning = true;
    try {
      while (this.waiting.length > 0) {
        // An announcement books nothing, so other mail goes first on every worker.
        const yields = this.waiting.every(({ lane }) => lane === 'announcement');
        const wait = await (yields ? takeFreeMailSlot : bookMailSlot)(ledger, mailer.perSecond);
        if (wait) await setTimeout(wait);
        if (yields && wait) continue;
        const batch = this.takeBatch();
        this.dispatch(batch).catch((error: unknown) => batch.forEach((each) => each.reject(error)));
      }
    } catch (error) {
      for (const each of this.waiting.splice(0)) each.reject(error);
    }
    this.isRunning = false;
  }

  private takeBatch(): Waiting[] {
    const [first] = LANES.flatMap((lane) => this.waiting.find((each) => each.lane === lane) ?? []);
    const batch = this.waiting
      .filter(
        (each) =>
          each === first ||
          (each.lane === first?.lane &&
            each.inDoubtAs === first.inDoubtAs &&
            !each.isAlone &&
            !first.isAlone),
      )
      .slice(0, this.mailer.mostInRequest);
    this.waiting = this.waiting.filter((each) => !batch.includes(each));
    return batch;
  }

  private async dispatch(batch: Waiting[]): Promise<void> {
    const { ledger, mailer } = this;
    const [{ lane, inDoubtAs } = { lane: 'notice', inDoubtAs: null } as const] = batch;
    // Each activity has its own time, which is never behind its workflow's.
    const now = (): Date => new Date(Math.max(Date.now(), ...batch.map((each) => +each.now)));
    const write = <Result>(work: Work<Result>): Promise<Result> =>
      ledger.write('workflow', (change) => work({ ...change, now: now() }));

    if (inDoubtAs)
      for (const message of await inDoubtOf(await ledger.read(), inDoubtAs))
        await this.recheck(message, now());
    const { request, held } = await write(async (change) =>
      inDoubtAs
        ? { request: await repeatRequest(change, inDoubtAs, mailer.from), held: [] }
        : openRequest(
            change,
            batch.map(({ id }) => id),
            { ...mailer, lane },
          ),
    );

    const outcomes = new Map<string, MailOutcome>();
    if (held.length > 0) {
      const retryAfterSeconds = await write(secondsUntilRoom);
      for (const id of held) outcomes.set(id, { kind: 'refused', error: HELD, retryAfterSeconds });
    }
    if (request) {
      const answer = await mailer.send(request);
      const answered = await write((change) => recordAnswer(change, request, answer));
      await recordTrouble({ ...(await ledger.read()), now: now() }, [...answered.values()]);
      const whole = Array.isArray(answer) ? null : answer;
      if (whole?.kind === 'rejected' && request.mails.length > 1)
        return this.queue(...batch.map((each) => ({ ...each, inDoubtAs: null, isAlone: true })));
      // The wait also gathers a batch's messages, which come back one by one.
      if (whole?.kind === 'unanswered' && isBatch(request)) await pauseMail(ledger, 1);
      if (whole?.kind === 'refused' && !whole.trouble)
        await pauseMail(ledger, whole.retryAfterSeconds ?? 1);
      for (const entry of answered) outcomes.set(...entry);
    }
    for (const each of batch) each.resolve(outcomes.get(each.id) ?? null);
  }
}
