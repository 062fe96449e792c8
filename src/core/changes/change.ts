import type { EntityManager } from 'typeorm';
import type { JsonObject } from '../../formats/json.js';
import type { KeyTime } from '../../platform/cluster/clock-gap.js';
import type { ChangedItem } from '../../platform/cluster/mirror.js';
import { requireCapability } from '../../platform/cluster/upgrades.js';
import type { Capability } from '../../platform/config/capabilities.js';
import { demandUnchanged, type Conditions } from '../../platform/http/etags.js';
import type { Origin } from '../../platform/http/request-id.js';
import type { Sealer } from '../../platform/sealing/sealer.js';
import type { AuditEvent } from '../audit/chain.js';

/** Who makes a change. */
export interface Actor {
  /** A caller's name, or one of Keyloft's own in brackets, which no caller can take. */
  name: string;
  /** The request that asks for the change */
  origin?: Origin;
  /** That request's `If-Match` and `If-None-Match`, if its route obeys them */
  conditions?: Conditions;
  /** Called under the change lock, and rejects if the actor has lost its access while it waited. */
  stillAllowed?: (change: Change) => Promise<void>;
  /** If set, the change waits for the nodes, and reports here how many did not confirm. */
  confirmed?: (unconfirmedNodes: number) => void;
}

export const SCHEDULE: Actor = { name: '(schedule)' };
export const OPERATOR: Actor = { name: '(operator)' };

/** One transaction, with the audit entries and changed items that will be committed in it. */
export class Change {
  readonly events: AuditEvent[] = [];
  readonly changedItems: ChangedItem[] = [];
  /** The owners whose holders must hear of this change */
  readonly revised = new Set<number>();
  readonly now: Date;
  /** Set if it takes a key out of a key set, which a cut-off node serves for longer than tokens */
  unpublishes = false;
  private readonly needed = new Set<Capability>();

  constructor(
    readonly db: EntityManager,
    readonly time: KeyTime,
    public sealer: Sealer,
    private readonly actor: Actor,
  ) {
    this.now = new Date(time.now);
  }

  /** `details` must hold no secret, API key or token. */
  record(
    action: string,
    target: string,
    details: JsonObject = {},
    by: { actor?: Actor; outcome?: string } = {},
  ): void {
    const { actor = this.actor, outcome = 'done' } = by;
    // Among the details, which the chain covers in every release.
    const { peer, subject, email } = actor.origin ?? {};
    this.events.push({
      at: this.now,
      caller: actor.name,
      action,
      target,
      outcome,
      details: { ...details, peer, subject, email },
    });
  }

  /** Refuses the change if its request was made for another state of this thing. `etag` is undefined if there is none. */
  demandUnchanged(what: string, etag: string | undefined): void {
    demandUnchanged(this.actor.conditions ?? {}, what, etag);
  }

  /** True for a request that could have named the state that it was made for, and did not. */
  get isBlind(): boolean {
    return this.actor.conditions !== undefined && this.actor.conditions.ifMatch === undefined;
  }

  /** Says that this change stores something which only nodes with that capability can read. */
  needs(capability: Capability): void {
    this.needed.add(capability);
  }

  /** Comes last in a change, since it may hold up the nodes' check-ins until the commit. */
  async refuseIfMisread(): Promise<void> {
    for (const capability of this.needed) await requireCapability(this.db, capability);
  }

  /** Does the work and takes it all back, to see what it would give. If it throws, this change can still go on. */
  async rehearse<T>(work: (change: Change) => Promise<T>): Promise<T> {
    await this.db.query('SAVEPOINT rehearsal');
    // Unless it is released, a rehearsal around this one would go back only this far.
    const undo = (): Promise<unknown> => this.db.query('ROLLBACK TO rehearsal; RELEASE rehearsal');
    const rehearsal = new Change(this.db, this.time, this.sealer, this.actor);
    let result: T;
    try {
      result = await work(rehearsal);
      await rehearsal.refuseIfMisread();
    } catch (error) {
      // If the connection is lost, the first error says why.
      await undo().catch(() => undefined);
      throw error;
    }
    await undo();
    return result;
  }

  notify(item: ChangedItem): void {
    this.changedItems.push(item);
  }
}
