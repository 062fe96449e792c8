import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { KeyloftError } from '../client-error.js';
import type { Kind, Schemas } from '../contract.js';
import type { HoldOptions } from './held.js';
import { keysIn, LOCAL_KINDS, type Copy } from './kinds.js';
import { leaseClock } from './lease-clock.js';
import { Tally } from './tally.js';

export interface Terms {
  kind: Kind;
  name: string;
  leaseSeconds: number;
  holder: string | undefined;
}

export type User = Pick<HoldOptions, 'onError'>;

/** One revision of an owner, ready for use. */
export interface Applied {
  revision: number;
  copy: Copy;
  /** The keys' ids, by version */
  ids: Map<number, string>;
  details: object | undefined;
  detailsTag: string | undefined;
}

export const labelOf = ({ kind, name }: Terms): string => `${kind}/${name}`;

function uniqueName(): string {
  const host = hostname().replace(/\..*|^[^A-Za-z0-9]+|[^\w-]/g, '') || 'host';
  return `${host.slice(0, 40)}-${process.pid}-${randomBytes(4).toString('hex')}`;
}

/** Doubles up to `most`. The random part keeps many processes from coming back at once. */
export const backoff = (failures: number, most: number): number =>
  Math.min(most, 100 * 2 ** failures) * (0.25 + Math.random() * 0.75);

/** This process as the holder of one owner: its keys, its lease and its usage. Times are the lease clock's. */
export class Holding {
  readonly owner: string;
  readonly holder: string;
  readonly users = new Set<User>();
  readonly tally = new Tally();
  readonly started: Promise<void>;
  /** True until the first keys have come */
  isNew = true;
  /** Rises when the keys are dropped. An answer to an earlier word then says nothing about what is held. */
  epoch = 0;
  leaseEnd = -Infinity;
  /** After a refusal it is left out of calls until then. */
  restsUntil = -Infinity;
  /** Keyloft's time minus the lease clock's */
  keyTimeLead = 0;
  /** Called when the keys have been dropped */
  onDrop: (() => void) | undefined;
  #applied: Applied | undefined;
  #refusals = 0;
  #failure: KeyloftError | undefined;
  #fault: string | undefined;
  #start!: { resolve(): void; reject(error: Error): void };

  constructor(readonly terms: Terms) {
    this.owner = labelOf(terms);
    this.holder = terms.holder ?? uniqueName();
    this.started = new Promise((resolve, reject) => (this.#start = { resolve, reject }));
  }

  /** What is held, unless its lease has ended. */
  at(now: number): Applied | undefined {
    if (this.#applied && now >= this.leaseEnd) this.drop();
    return this.#applied;
  }

  stale(): KeyloftError {
    const cause = this.#failure;
    const why = cause?.message ?? 'Keyloft has not answered in time.';
    return new KeyloftError('stale', `This process no longer holds the keys of ${this.owner}. ${why}`, {
      cause,
    });
  }

  word(now: number): Schemas['SyncWord'] {
    const applied = this.at(now);
    return {
      owner: this.owner,
      holder: this.holder,
      local: true,
      leaseSeconds: this.terms.leaseSeconds,
      revision: applied?.revision,
      has: applied && [...applied.ids.values()],
      detailsTag: applied?.detailsTag,
      error: this.#fault,
    };
  }

  /** For a call that named it and brought no refusal. */
  answered(sentAt: number, keyTimeLead: number, delivery: Schemas['Delivery'] | undefined): void {
    // Two calls can be under way, and their answers can cross.
    if (delivery && (delivery.goBack || delivery.revision > (this.#applied?.revision ?? -1))) {
      try {
        this.#applied = this.read(delivery);
      } catch {
        // Not the cause, which could quote a key.
        this.#fault = `The client cannot use the keys or settings of ${this.owner}. Upgrade it.`;
        this.refused(new KeyloftError('bad_response', this.#fault));
        return;
      }
    }
    if (!this.#applied) return;
    this.leaseEnd = Math.max(this.leaseEnd, sentAt + this.terms.leaseSeconds * 1000);
    this.keyTimeLead = keyTimeLead;
    this.#failure = this.#fault = undefined;
    this.#refusals = 0;
    this.isNew = false;
    this.#start.resolve();
  }

  /** For a refusal of this owner alone. */
  refused(error: KeyloftError): void {
    const ended = error.code === 'holder_ended';
    if (ended) this.drop();
    else {
      const most = Math.min(15_000, this.terms.leaseSeconds * 250);
      this.restsUntil = leaseClock.now() + backoff(2 + this.#refusals++, most);
    }
    this.failed(error);
  }

  failed(error: KeyloftError): void {
    this.#failure = error;
    if (this.isNew) this.#start.reject(error);
    // What a listener throws must not end the renewals.
    else for (const { onError } of this.users) queueMicrotask(() => onError?.(error));
  }

  drop(): void {
    this.#applied = undefined;
    this.epoch++;
    this.onDrop?.();
  }

  private read(delivery: Schemas['Delivery']): Applied {
    const { kind, name } = this.terms;
    const { revision, settings, keys, detailsTag } = delivery;
    const local = LOCAL_KINDS[kind];
    const unchanged = !delivery.details && detailsTag === this.#applied?.detailsTag;
    const details = (unchanged ? this.#applied?.details : undefined) ?? local.detailsOf?.(delivery.details);
    const copy = { name, settings, keys: keysIn(kind, delivery), ...details };
    return {
      revision,
      copy,
      ids: new Map(keys.map(({ version, id }) => [version, id])),
      details,
      detailsTag,
    };
  }
}
