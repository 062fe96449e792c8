import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { newWebhookId } from '../../formats/webhook.js';
import { Jobs } from '../../platform/cluster/jobs.js';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { Log } from '../../platform/config/log.js';
import type { NotifySettings } from '../../platform/config/notify-settings.js';
import { Settings } from '../../platform/config/settings.js';
import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import { Concern } from '../attention/attention.dto.js';
import { AttentionService } from '../attention/attention.service.js';
import type { Actor } from '../changes/change.js';
import { Changes } from '../changes/changes.js';
import { deliver, DELIVERY_MS, isRefusal } from './delivery.js';
import { bareBody, noticeBody, TEST_BODY } from './notice-body.js';
import { NoticeTest } from './notices.dto.js';
import { enqueue, markDelivered, markFailed, retryNow, takeTurn, untold, type Outgoing } from './outbox.js';

/** Longer than a delivery may take. It is also the time between two looks at the concerns. */
const TURN_MS = DELIVERY_MS + 10_000;
const LONGEST_PAUSE_MS = 15 * 60_000;
const TRACKED_OF_A_CODE = 1000;

/** From this try on, a notice that is refused is offered without its concerns too, since they may be the cause. */
const BARE_FROM_TRY = 3;

/** Not its words, which hold counts and ages. Only lost changes need them, to be told apart. */
const identityOf = ({ code, severity, target, keyVersion, caller, detail }: Concern): string =>
  [code, severity, target, keyVersion, caller, code === 'history_lost' ? hash('sha256', detail) : ''].join(
    ' ',
  );

/** A concern that becomes urgent is news, and one that ceases to be is not. */
const coveredBy = (concern: Concern): string[] => [
  ...new Set([identityOf(concern), identityOf({ ...concern, severity: 'soon' })]),
];

/** Posts new concerns to KEYLOFT_NOTIFY_URL. Every node runs this, and one at a time has the turn. */
@Injectable()
export class Notices {
  private readonly receiver: NotifySettings | undefined;

  constructor(
    private readonly dataSource: DataSource,
    private readonly attention: AttentionService,
    private readonly changes: Changes,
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
    const outgoing = turn && (turn.outgoing ?? (await this.compose()));
    if (!outgoing || stopping?.aborted) return;
    const send = (body: string): Promise<string | undefined> =>
      deliver(receiver, { id: outgoing.id, body }, this.keyClock.now(), stopping);
    let fault = await send(outgoing.body);
    if (outgoing.tries >= BARE_FROM_TRY && isRefusal(fault)) fault = await send(bareBody(outgoing.body));
    if (fault === undefined) await markDelivered(sql, outgoing);
    if (fault === undefined || stopping?.aborted) return;
    const pause = Math.min(5000 * 2 ** outgoing.tries, LONGEST_PAUSE_MS);
    this.log.warn('A notice was not delivered.', { fault, nextTrySeconds: pause / 1000 });
    await markFailed(sql, this.after(0), outgoing, fault, this.after(pause));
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
    const fault = await deliver(this.receiver, { id: newWebhookId(), body: TEST_BODY }, this.keyClock.now());
    if (fault === undefined) await retryNow(this.dataSource, this.after(0));
    return { delivered: fault === undefined, detail: fault ?? 'The receiver took the notice.' };
  }

  private async compose(): Promise<Outgoing | undefined> {
    const { concerns, concernCounts } = await this.attention.all(TRACKED_OF_A_CODE);
    // Past that many of one code, only each further thousand is news.
    const crowds = Object.entries(concernCounts)
      .filter(([, count]) => count > TRACKED_OF_A_CODE)
      .map(([code, count]) => ({
        code,
        more: count - TRACKED_OF_A_CODE,
        identity: `${code} ${Math.ceil(count / TRACKED_OF_A_CODE)}`,
      }));
    const news = await untold(this.dataSource, this.after(0), [
      ...concerns.flatMap(coveredBy),
      ...crowds.map(({ identity }) => identity),
    ]);
    const grown = crowds.filter(({ identity }) => news.has(identity));
    const told = concerns.filter(
      (concern) => news.has(identityOf(concern)) || grown.some(({ code }) => code === concern.code),
    );
    const total = grown.reduce((sum, { more }) => sum + more, told.length);
    if (total === 0) return undefined;
    const covered = new Set([...told.flatMap(coveredBy), ...grown.map(({ identity }) => identity)]);
    const outgoing = { id: newWebhookId(), body: noticeBody(told, total), tries: 0 };
    return (await enqueue(this.dataSource, this.after(0), outgoing, [...covered])) ? outgoing : undefined;
  }

  private after(ms: number): Date {
    return new Date(this.keyClock.now() + ms);
  }
}
