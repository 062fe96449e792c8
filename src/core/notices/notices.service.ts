import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { newWebhookId } from '../../formats/webhook.js';
import { Jobs } from '../../platform/cluster/jobs.js';
import { KeyClock, MAX_SKEW_SECONDS } from '../../platform/cluster/key-clock.js';
import { Clock } from '../../platform/config/clock.js';
import { Log } from '../../platform/config/log.js';
import type { NotifySettings } from '../../platform/config/notify-settings.js';
import { Settings } from '../../platform/config/settings.js';
import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import { Keysets } from '../../platform/sealing/keysets.js';
import { AttentionService } from '../attention/attention.service.js';
import type { Actor } from '../changes/change.js';
import { Changes } from '../changes/changes.js';
import { deliver, DELIVERY_MS, type DeliveryFault } from './delivery.js';
import { newsIn, TRACKED_OF_A_CODE } from './news.js';
import { bareBody, noticeBody, TEST_BODY } from './notice-body.js';
import { NoticeTest } from './notices.dto.js';
import {
  discard,
  enqueue,
  forget,
  isAuthentic,
  markDelivered,
  markFailed,
  retryNow,
  takeTurn,
  toldLately,
  type Outgoing,
  type Waiting,
} from './outbox.js';

/** Longer than a delivery may take. It is also the time between two looks at the concerns. */
const TURN_MS = DELIVERY_MS + 10_000;
const LONGEST_PAUSE_MS = 15 * 60_000;

/** From this try on, a notice that is refused is offered without its concerns too, since they may be the cause. */
const BARE_FROM_TRY = 3;

/** Posts new concerns to KEYLOFT_NOTIFY_URL. Every node runs this, and one at a time has the turn. */
@Injectable()
export class Notices {
  private readonly receiver: NotifySettings | undefined;

  constructor(
    private readonly dataSource: DataSource,
    private readonly attention: AttentionService,
    private readonly changes: Changes,
    private readonly keysets: Keysets,
    private readonly clock: Clock,
    private readonly keyClock: KeyClock,
    private readonly log: Log,
    { notify }: Settings,
    jobs: Jobs,
  ) {
    this.receiver = notify;
    if (notify) jobs.add({ name: 'notices', everyMs: 2000, run: (signal) => this.round(notify, signal) });
  }

  async round(receiver: NotifySettings, stopping?: AbortSignal): Promise<void> {
    const sql = this.dataSource;
    const turn = await takeTurn(sql, this.after(0), this.after(TURN_MS));
    const outgoing = turn && ((await this.authentic(turn.waiting)) ?? (await this.compose()));
    if (!outgoing || stopping?.aborted) return;
    let fault = await this.send(receiver, outgoing, stopping);
    if (outgoing.tries >= BARE_FROM_TRY && fault?.code === 'refused')
      fault = await this.send(receiver, { ...outgoing, body: bareBody(outgoing.body) }, stopping);
    if (fault === undefined) await markDelivered(sql, outgoing);
    if (fault === undefined || stopping?.aborted) return;
    const pause = Math.min(5000 * 2 ** outgoing.tries, LONGEST_PAUSE_MS);
    this.log.warn('A notice was not delivered.', { fault: fault.detail, nextTrySeconds: pause / 1000 });
    await markFailed(sql, this.after(0), outgoing, fault.detail, this.after(pause));
  }

  async test(actor: Actor): Promise<NoticeTest> {
    if (!this.receiver)
      throw new KeyloftError(
        'invalid_state',
        'This node has no KEYLOFT_NOTIFY_URL. Set it, and restart the node.',
      );
    await this.changes.run({ ...actor, confirmed: undefined }, (change) => {
      change.record('notify.test', 'notify');
      return Promise.resolve();
    });
    const fault = await this.send(this.receiver, { id: newWebhookId(), body: TEST_BODY });
    if (fault === undefined) await retryNow(this.dataSource, this.after(0));
    return { delivered: fault === undefined, detail: fault?.detail ?? 'The receiver took the notice.' };
  }

  /** A receiver checks a signature's time. Either clock may be the wrong one, and the notice may be about just that. */
  private async send(
    receiver: NotifySettings,
    notice: Pick<Outgoing, 'id' | 'body'>,
    stopping?: AbortSignal,
  ): Promise<DeliveryFault | undefined> {
    const fault = await deliver(receiver, notice, this.clock.now(), stopping);
    if (!fault || fault.code === 'unanswered' || !receiver.key || stopping?.aborted) return fault;
    const clocksDiffer = Math.abs(this.clock.now() - this.keyClock.now()) > MAX_SKEW_SECONDS * 1000;
    return clocksDiffer ? deliver(receiver, notice, this.keyClock.now(), stopping) : fault;
  }

  private async authentic(waiting: Waiting | undefined): Promise<Outgoing | undefined> {
    if (!waiting || isAuthentic(waiting, await this.keysets.sealer(this.dataSource))) return waiting;
    this.log.warn(
      'A waiting notice is not authentic, and is written afresh. It dates from before an upgrade or a root key rotation, or was changed in the database.',
    );
    await discard(this.dataSource, waiting);
    return undefined;
  }

  private async compose(): Promise<Outgoing | undefined> {
    const sql = this.dataSource;
    const report = await this.attention.all(TRACKED_OF_A_CODE);
    const { concerns, total, covered, over } = newsIn(report, await toldLately(sql, this.after(0)));
    await forget(sql, over);
    if (total === 0) return undefined;
    const outgoing = { id: newWebhookId(), body: noticeBody(concerns, total), tries: 0 };
    const sealer = await this.keysets.sealer(sql);
    return (await enqueue(sql, this.after(0), sealer, outgoing, covered)) ? outgoing : undefined;
  }

  private after(ms: number): Date {
    return new Date(this.keyClock.now() + ms);
  }
}
