import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { KeyClock } from '../../../platform/cluster/key-clock.js';
import type { Apply, ChangedItem, Mirror, Snapshot } from '../../../platform/cluster/mirror.js';
import { Replica } from '../../../platform/cluster/replica.js';
import { KeyloftError } from '../../../platform/errors/keyloft-error.js';
import { CALLER_TOPIC } from '../../callers/caller-directory.js';
import { Changes } from '../../changes/changes.js';
import { HELD_TOPIC } from '../../changes/revisions.js';
import { OWNER_DELETED_TOPIC } from '../../owners/owners.js';
import { CallQueue } from './call-queue.js';
import { SyncRound, type Turn } from './round.js';
import { SyncCall } from './sync-call.js';
import type { SyncAnswer, SyncDto } from './sync.dto.js';

/** While nothing changes, rounds lie this far apart, so that Postgres gets few writes however many holders call. */
const QUIET_GAP_MS = 400;
/** After a change they follow each other at once for this long, since confirmations are on their way. */
const BUSY_MS = 2000;

const RELEASE = `UPDATE holders SET live_until = NULL WHERE (owner_id, name) IN (
  SELECT owner_id, name FROM holders WHERE (owner_id, name, process) IN (SELECT * FROM unnest($1::int[], $2::text[], $3::text[]))
  FOR UPDATE SKIP LOCKED)`;

/** Keeps this node's sync calls waiting, and has rounds settle them. It follows the change log only to wake them. */
@Injectable()
export class SyncDesk implements Mirror {
  private readonly calls = new Set<SyncCall>();
  private readonly queue = new CallQueue();
  /** Calls whose program hung up, so that its next start may take the name at once */
  private gone: SyncCall[] = [];
  /** The owners that changed during the round under way, or all */
  private woken: Set<number> | 'all' = new Set();
  private pause: AbortController | undefined;
  private working = false;
  private closing = false;
  private lastRound = -Infinity;
  private busyUntil = 0;

  constructor(
    private readonly round: SyncRound,
    private readonly replica: Replica,
    private readonly changes: Changes,
    private readonly clock: KeyClock,
  ) {
    replica.add(this);
  }

  get waitingCalls(): number {
    return this.calls.size;
  }

  sync(request: FastifyRequest, reply: FastifyReply, dto: SyncDto): Promise<SyncAnswer> {
    return new Promise((resolve, reject) => {
      const call = new SyncCall(request, dto, { resolve, reject });
      this.queue.demandRoom(call);
      const timer = setTimeout(() => this.endWait(call), dto.waitSeconds * 1000);
      call.timeIsUp ||= this.closing;
      reply.raw.once('close', () => {
        clearTimeout(timer);
        if (!this.calls.has(call)) return;
        this.finish(call, new KeyloftError('request_timeout', 'The caller hung up while it waited.'));
        this.gone.push(call);
        void this.work();
      });
      this.calls.add(call);
      this.queue.add(call);
      this.attend(call);
      void this.work();
    });
  }

  /** For a node that is stopping: waiting calls are answered now, and go to another node. */
  close(): void {
    this.closing = true;
    for (const call of this.calls) this.endWait(call);
  }

  load(): Promise<Apply> {
    return Promise.resolve(() => this.wake('all', 'all'));
  }

  refresh(_snapshot: Snapshot, items: readonly ChangedItem[]): Promise<Apply> {
    const owners = items
      .filter(({ topic }) => topic === HELD_TOPIC || topic === OWNER_DELETED_TOPIC)
      .map(({ owner = 0 }) => owner);
    const callers = items.filter(({ topic }) => topic === CALLER_TOPIC).map(({ item }) => item);
    return Promise.resolve(() => {
      if (owners.length + callers.length > 0) this.wake(new Set(owners), new Set(callers));
    });
  }

  private wake(owners: Set<number> | 'all', callers: Set<string> | 'all'): void {
    if (this.woken !== 'all')
      this.woken = owners === 'all' ? owners : new Set([...(this.working ? this.woken : []), ...owners]);
    for (const call of this.calls) {
      this.rouse(call, owners);
      // Once the other mirrors have applied this change too.
      if (callers === 'all' || callers.has(call.speaker.caller)) queueMicrotask(() => this.attend(call));
    }
    if (this.queue.isEmpty) return;
    this.busyUntil = performance.now() + BUSY_MS;
    this.pause?.abort();
    void this.work();
  }

  private rouse(call: SyncCall, owners: Set<number> | 'all'): void {
    for (const id of owners === 'all' || owners.size > call.waiting.size ? call.waiting.keys() : owners) {
      const word = owners === 'all' || owners.has(id) ? call.waiting.get(id) : undefined;
      if (!word || call.unsettled.has(word)) continue;
      call.unsettled.set(word, false);
      this.queue.add(call);
    }
  }

  private endWait(call: SyncCall): void {
    call.timeIsUp = true;
    this.attend(call);
  }

  /** Authorises a call again, and answers it if there is something to say. Nothing else sends a secret. */
  private attend(call: SyncCall): void {
    if (!this.calls.has(call)) return;
    try {
      call.authorise();
      if (!call.isReady) return;
      call.settle.resolve(call.answerAt(this.clock.now()));
      this.finish(call);
    } catch (error) {
      this.finish(call, error);
    }
  }

  private finish(call: SyncCall, error?: unknown): void {
    this.calls.delete(call);
    this.queue.delete(call);
    if (error !== undefined) call.settle.reject(error);
  }

  private async work(): Promise<void> {
    if (this.working) return;
    this.working = true;
    while (!this.queue.isEmpty || this.gone.length > 0) {
      const now = performance.now();
      const gap = now < this.busyUntil ? 0 : this.lastRound + QUIET_GAP_MS - now;
      this.pause = new AbortController();
      await (gap > 0
        ? sleep(gap, undefined, { signal: this.pause.signal }).catch(() => undefined)
        : setImmediate());
      this.lastRound = performance.now();
      await this.releaseNames();
      await this.settleQueue();
    }
    this.working = false;
  }

  /** If this fails, a name is free again when its wait would have ended. */
  private async releaseNames(): Promise<void> {
    const live = new Set([...this.calls].map(({ speaker }) => speaker.process));
    const rows = this.gone
      .splice(0)
      .filter(({ speaker }) => !live.has(speaker.process))
      .flatMap(({ waiting, speaker }) =>
        [...waiting].map(([id, { holder }]) => [id, holder, speaker.process]),
      );
    const columns = [0, 1, 2].map((index) => rows.map((row) => row[index]));
    if (rows.length > 0) await this.changes.store.dataSource.query(RELEASE, columns).catch(() => undefined);
  }

  private nextTurns(): Map<SyncCall, Turn[]> {
    return new Map(
      this.queue.take().map((call) => {
        const { speaker, actor } = call;
        return [call, [...call.unsettled].map(([word, arriving]) => ({ word, speaker, actor, arriving }))];
      }),
    );
  }

  private async settleQueue(): Promise<void> {
    // Before the round too, so that it records no word and no delivery for a caller that has lost its access.
    for (const call of this.queue.all) this.attend(call);
    const taken = this.nextTurns();
    if (taken.size === 0) return;
    this.woken = new Set();
    try {
      const { turns, seq, changed } = await this.round.run([...taken.values()].flat());
      if (changed || turns.some(({ delivery }) => delivery)) this.busyUntil = performance.now() + BUSY_MS;
      // The callers in memory must be at least as new as the secrets that the round has read.
      await this.replica.reach(seq, AbortSignal.timeout(3000)).catch(() => {
        throw new KeyloftError('unavailable', 'This node is behind its database. Call again.');
      });
      const byWord = new Map(turns.map((turn) => [turn.word, turn]));
      for (const [call, own] of taken)
        this.apply(
          call,
          own.flatMap(({ word }) => byWord.get(word) ?? []),
        );
    } catch (error) {
      for (const call of taken.keys()) this.finish(call, error);
    }
  }

  private apply(call: SyncCall, turns: Turn[]): void {
    const failed = turns.find(({ failure }) => failure);
    if (failed) {
      this.finish(call, failed.failure);
      return;
    }
    for (const { word, owner, again, delivery, refusal } of turns) {
      if (again) continue;
      call.unsettled.delete(word);
      if (refusal) call.refusals.set(word, refusal);
      else if (delivery) call.deliveries.set(word, delivery);
      if (owner && !refusal) call.waiting.set(owner.row.id, word);
    }
    // A change that came during the round may not have been in what it read.
    this.rouse(call, this.woken);
    if (call.unsettled.size > 0) this.queue.add(call);
    this.attend(call);
    if (!this.calls.has(call)) this.queue.delete(call);
  }
}
