import { randomUUID } from 'node:crypto';
import { KeyloftError, type Keyloft, type Schemas } from '../../client/index.js';
import { pause } from '../../client/retries.js';
import { messageOf } from '../../platform/errors/setup-error.js';
import { ownerOf, type OwnerName } from '../arguments.js';
import { reconnect } from '../connection.js';
import { withRemedy } from '../failure.js';
import { print, warn } from '../terminal.js';
import type { Copy } from './copy.js';
import { WrongFormat } from './file-formats.js';

const WAIT_SECONDS = 25;
const LOOK_EVERY_MS = 1000;
/** Most reloads end sooner, and then one call both confirms and waits. */
const QUICK_RELOAD_MS = 2000;
/** A crashed process keeps its name for less than this. */
const BUSY_SECONDS = 60;
/** A confirmation may bring the next change, such as the promotion that waited for it. */
const ROUNDS_AT_ONCE = 5;

const growing = (firstMs: number, failures: number, mostMs: number): number =>
  Math.min(firstMs * 2 ** failures, mostMs) * (0.75 + Math.random() / 4);

const refusedAs = (error: unknown, code: KeyloftError['code']): boolean =>
  error instanceof KeyloftError && error.code === code;

export interface AgentSettings {
  owner: OwnerName;
  holder: string;
  leaseSeconds: number | undefined;
  once: boolean;
}

/** Speaks for one copy. It goes on calling during a slow reload, and mends the file while Keyloft is away. */
export class Agent {
  private readonly process = randomUUID();
  /** Aborted when there is something new to tell Keyloft */
  private news = new AbortController();
  /** Aborted when there is a new delivery to apply */
  private work = new AbortController();

  constructor(
    private keyloft: Keyloft,
    private readonly copy: Copy,
    private readonly settings: AgentSettings,
    private readonly stop: AbortController,
  ) {
    stop.signal.addEventListener('abort', () => {
      this.news.abort();
      this.work.abort();
    });
  }

  /** Until it is stopped, or finds that its flags can never work. */
  async run(): Promise<void> {
    await Promise.all([this.listen(), this.tend()]).finally(() => this.stop.abort());
  }

  /** Throws unless the file is level and Keyloft knows it. */
  async runOnce(): Promise<void> {
    const { signal } = this.stop;
    for (let tries = 0; !this.copy.hasKeys; tries++) {
      await this.ask(0, signal).catch(async (error: unknown) => {
        if (!refusedAs(error, 'holder_busy') || tries >= BUSY_SECONDS) throw error;
        if (tries === 0) warn(`${messageOf(error)} Waiting up to a minute for it to end.`);
        await pause(1000, signal);
      });
    }
    for (let round = 0; round < ROUNDS_AT_ONCE; round++) {
      await this.level().catch(async (error: unknown) => {
        if (!this.isHopeless(error)) await this.ask(0, signal).catch(() => undefined);
        throw error;
      });
      if (!(await this.ask(0, signal))) return;
    }
  }

  private isStopped(): boolean {
    return this.stop.signal.aborted;
  }

  private isHopeless(error: unknown): boolean {
    return error instanceof WrongFormat && this.copy.isNew;
  }

  private async level(): Promise<void> {
    try {
      await this.copy.level();
    } catch (error) {
      if (!this.isHopeless(error)) throw error;
      // The holder never had a key, and would hold every rotation back.
      this.stop.abort();
      await ownerOf(this.keyloft, this.settings.owner).removeHolder(this.settings.holder);
      throw error;
    }
  }

  /** Says what the copy has. Returns whether a delivery came. */
  private async ask(waitSeconds: number, signal: AbortSignal): Promise<boolean> {
    const { copy, process } = this;
    const { owner, holder, leaseSeconds, once } = this.settings;
    const send = async (word: Copy['word'], wait: number): Promise<Schemas['Delivery'] | undefined> => {
      const owners = [{ ...word, owner: owner.label, holder, leaseSeconds }];
      return (await this.keyloft.sync({ process, once, waitSeconds: wait, owners }, { signal })).owners[0];
    };
    let delivery = await send(copy.word, copy.hasKeys ? waitSeconds : 0);
    if (!delivery && !copy.hasKeys) {
      // Keyloft checks no history for a word without a revision, so only the revision that it just agreed to is taken.
      delivery = await send({ ...copy.word, revision: null, received: null, has: [], signsWith: null }, 0);
      if (delivery?.revision !== copy.seen) return false;
    }
    if (delivery) copy.take(delivery);
    return delivery !== undefined;
  }

  private async listen(): Promise<void> {
    const { leaseSeconds = Infinity } = this.settings;
    const waitSeconds = Math.min(WAIT_SECONDS, Math.ceil(leaseSeconds / 3));
    let trouble: string | undefined;
    for (let failures = 0; !this.isStopped();) {
      const { signal } = (this.news = new AbortController());
      try {
        const delivered = await this.ask(failures > 0 ? 0 : waitSeconds, signal);
        if (failures > 0) print(process.stdout, ['In step with Keyloft again.']);
        [failures, trouble] = [0, undefined];
        if (!delivered) continue;
        this.work.abort();
        await pause(QUICK_RELOAD_MS, signal);
      } catch (error) {
        if (signal.aborted) continue;
        if (refusedAs(error, 'invalid_request') && this.copy.isNew) throw error;
        if (refusedAs(error, 'holder_ended')) this.copy.forget();
        const text = error instanceof KeyloftError ? withRemedy(error) : messageOf(error);
        if (text !== trouble) warn(`${text} The file stays, and the agent keeps trying.`);
        trouble = text;
        await pause(growing(250, failures++, Math.min(waitSeconds, 10) * 1000), signal);
        if (refusedAs(error, 'unauthorized')) this.keyloft = await reconnect().catch(() => this.keyloft);
      }
    }
  }

  private async tend(): Promise<void> {
    for (let failures = 0; !this.isStopped();) {
      const { signal } = (this.work = new AbortController());
      const said = JSON.stringify(this.copy.word);
      let delay = LOOK_EVERY_MS;
      try {
        await this.level();
        failures = 0;
      } catch (error) {
        if (this.isHopeless(error)) throw error;
        if (this.isStopped()) return;
        delay = growing(1000, failures++, 60_000);
        warn(`${messageOf(error)} Trying again in ${Math.ceil(delay / 1000)} s.`);
      }
      if (JSON.stringify(this.copy.word) !== said) this.news.abort();
      await pause(delay, signal);
    }
  }
}
