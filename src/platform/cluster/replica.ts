import { EventEmitter, once } from 'node:events';
import { Injectable } from '@nestjs/common';
import { Log } from '../config/log.js';
import { Settings } from '../config/settings.js';
import { Connections } from '../database/connections.js';
import { DatabaseFault, faultOf, FAULTS } from '../database/faults.js';
import type { Sql } from '../database/sql.js';
import { isOutage, type TimedClient } from '../database/timed-client.js';
import { KeyloftError, StaleNode } from '../errors/keyloft-error.js';
import { codeOf, messageOf } from '../errors/setup-error.js';
import { Keysets } from '../sealing/keysets.js';
import { Blockage } from './blockage.js';
import { changesAfter, CHANNEL, latestPosition, type Position } from './change-log.js';
import { KeyClock } from './key-clock.js';
import { Membership } from './membership.js';
import type { Apply, Mirror, ChangedItem } from './mirror.js';
import { ServerWatch } from './server-watch.js';

const POLL_MS = 1000;
const FIRST_RETRY_MS = 200;
const LONGEST_RETRY_MS = 4000;
const ANSWER_MS = 3000;
const LOAD_MS = 60_000;

/** A moment by both clocks: the steady one stands still while a machine sleeps, and the other can be set back. */
interface Moment {
  steady: number;
  wall: number;
}

const moment = (): Moment => ({ steady: performance.now(), wall: Date.now() });
const since = ({ steady, wall }: Moment): number => Math.max(performance.now() - steady, Date.now() - wall);
const NEVER: Moment = { steady: -Infinity, wall: -Infinity };

/** Keeps the mirrors level with the database, and knows for how long they may be trusted. */
@Injectable()
export class Replica {
  /** Whether the last attempt to reach the database worked. */
  connected = false;

  private readonly mirrors: Mirror[] = [];
  private readonly events = new EventEmitter().setMaxListeners(0);
  private readonly boundMs: number;
  private readonly keySetBoundMs: number;
  private readonly pollMs: number;
  private readonly watch: ServerWatch;
  private client: TimedClient | undefined;
  private position: Position = { seq: -1, mark: '' };
  private announced = 0;
  private checkedIn = NEVER;
  private ticked = NEVER;
  private levelAt = NEVER;
  private following: Promise<void> | undefined;
  private stopped = false;

  constructor(
    private readonly connections: Connections,
    private readonly keysets: Keysets,
    private readonly membership: Membership,
    private readonly keyClock: KeyClock,
    private readonly blockage: Blockage,
    private readonly log: Log,
    settings: Settings,
  ) {
    this.boundMs = settings.maxStalenessSeconds * 1000;
    this.keySetBoundMs = settings.keySetStalenessSeconds * 1000;
    this.pollMs = Math.min(POLL_MS, this.boundMs / 4);
    this.watch = new ServerWatch(connections.limit);
  }

  get fresh(): boolean {
    return since(this.levelAt) < this.boundMs;
  }

  /** Key sets outlast tokens, since their verifiers never call Keyloft and would otherwise refuse valid tokens. */
  get publishing(): boolean {
    return since(this.levelAt) < this.keySetBoundMs;
  }

  /** The answer of a node that is not fresh. */
  staleRefusal(): KeyloftError {
    const { certain = 'unreachable' } = this.blockage;
    const cause = certain === 'unreachable' ? '' : ` ${FAULTS[certain].cause}`;
    return new StaleNode(
      `This node has been cut off from its database for longer than KEYLOFT_MAX_STALENESS_SECONDS.${cause}`,
    );
  }

  /** Spares a request the wait for a database that is known to be away. */
  demandConnection(): void {
    if (this.connected) return;
    throw new KeyloftError(
      'unavailable',
      `${FAULTS[this.blockage.certain ?? 'unreachable'].cause} Nothing was changed.`,
    );
  }

  add(mirror: Mirror): void {
    this.mirrors.push(mirror);
  }

  async start(): Promise<void> {
    await this.round();
    this.following = this.follow();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.events.emit('wake');
    this.events.emit('stop');
    await this.following;
    const client = this.client;
    if (!client) return;
    await this.membership.leave(client.sql).catch(() => undefined);
    await client.end();
  }

  /** Resolves once this node obeys the change, or rejects when `signal` aborts. */
  async reach(seq: number, signal: AbortSignal): Promise<void> {
    this.announce(seq);
    while (this.position.seq < seq) await once(this.events, 'applied', { signal });
  }

  private announce(seq: number): void {
    if (!(seq > this.position.seq)) return;
    this.announced = Math.max(this.announced, seq);
    this.events.emit('wake');
  }

  private async follow(): Promise<void> {
    let failures = 0;
    for (;;) {
      // After one failure, try again at once: a killed connection is not yet an outage.
      if (failures > 1) await this.nap(this.retryMs(failures), 'stop');
      else if (this.client && this.announced <= this.position.seq) await this.nap(this.pollMs, 'wake');
      if (this.stopped) return;
      try {
        await this.round();
        failures = 0;
      } catch (error) {
        failures++;
        await this.lose(error, failures > 1 || codeOf(error) === 'ETIMEDOUT');
      }
    }
  }

  /** The random part keeps the nodes from coming back all at once. */
  private retryMs(failures: number): number {
    const longest = Math.min(FIRST_RETRY_MS * 2 ** (failures - 2), LONGEST_RETRY_MS, this.boundMs / 4);
    return longest * (0.5 + Math.random() / 2);
  }

  private nap(ms: number, until: 'wake' | 'stop'): Promise<void> {
    if (this.stopped) return Promise.resolve();
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.events.off(until, wake);
        resolve();
      };
      const timer = setTimeout(wake, ms);
      this.events.on(until, wake);
    });
  }

  /**
   * The check-in comes before the read. A change then either is in the read, or finds this node in the list and
   * waits for it.
   */
  private async round(): Promise<void> {
    const client = this.client ?? (await this.connect());
    this.announced = 0;
    // Before any read: a standby that is behind would undo changes in memory.
    const due = since(this.checkedIn) > this.pollMs / 2;
    const fault = due ? await this.watch.look(client.sql) : this.blockage.certain;
    // A node that is still loading, or cannot read at all, stays out of the list, so that no change waits for it.
    if (!this.connected) await this.read(client);
    if (since(this.ticked) > this.pollMs / 2) await this.tick(client);
    if (since(this.checkedIn) > this.pollMs / 2) await this.checkIn(client);
    const { checkedIn, position } = this;
    while (await this.read(client));
    if (!this.connected && this.levelAt !== NEVER) this.log.info('The database is back.');
    this.levelAt = checkedIn;
    this.connected = true;
    this.blockage.observe(fault);
    if (this.position.mark !== position.mark) await this.checkIn(client);
  }

  private async tick(client: TimedClient): Promise<void> {
    await this.keyClock.tick(client.sql);
    this.ticked = moment();
  }

  private async checkIn(client: TimedClient): Promise<void> {
    const started = moment();
    await this.membership.checkIn(client.sql, this.position.seq, this.keyClock.skewSeconds);
    this.checkedIn = started;
  }

  /** Applies one batch of changes, or loads everything. Returns whether more may be waiting. */
  private async read(client: TimedClient): Promise<boolean> {
    const { sql } = client;
    await sql.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
    const changes = await changesAfter(sql, this.position);
    client.timeoutMs = changes ? ANSWER_MS : LOAD_MS;
    const steps = changes?.items.length === 0 ? [] : await this.readMirrors(sql, changes?.items);
    const position = changes?.position ?? (await latestPosition(sql));
    client.timeoutMs = ANSWER_MS;
    await sql.query('COMMIT');
    for (const apply of steps) apply();
    this.position = position;
    this.events.emit('applied');
    return changes?.more ?? false;
  }

  private async readMirrors(sql: Sql, items: ChangedItem[] | undefined): Promise<Apply[]> {
    const snapshot = { sql, sealer: await this.keysets.sealer(sql) };
    const steps: Apply[] = [];
    for (const mirror of this.mirrors)
      steps.push(await (items ? mirror.refresh(snapshot, items) : mirror.load(snapshot)));
    return steps;
  }

  private async connect(): Promise<TimedClient> {
    const client = await this.connections.primary();
    this.client = client;
    this.checkedIn = NEVER;
    client.timeoutMs = ANSWER_MS;
    client.on('notification', ({ payload }) => {
      this.announce(Number(payload));
    });
    client.once('error', () => client === this.client && this.events.emit('wake'));
    // Before this end gives up, so that a lock is not taken for a lost connection.
    await client.set(`lock_timeout = ${ANSWER_MS - 500}`);
    await client.query(`LISTEN ${CHANNEL}`);
    return client;
  }

  private async lose(error: unknown, cutOff: boolean): Promise<void> {
    const { client } = this;
    this.client = undefined;
    // Its place must be free before the next is taken, and this one can still say goodbye.
    if (error instanceof DatabaseFault) await client?.end();
    else client?.abandon();
    if (!cutOff) return;
    this.blockage.observe(faultOf(error) ?? 'unreachable');
    if (!this.connected) return;
    this.connected = false;
    if (faultOf(error) !== 'read_only') this.connections.abandonPool();
    const message = 'Cut off from the database. Tokens are served from memory until the staleness bound.';
    if (isOutage(error)) this.log.warn(message, { error: messageOf(error) });
    else this.log.error(message, error);
  }
}
