import type { FastifyRequest } from 'fastify';
import type { KeyloftError } from '../../../platform/errors/keyloft-error.js';
import { originOf } from '../../../platform/http/request-id.js';
import { callerOf, forbidden } from '../../callers/gate.js';
import type { Actor } from '../../changes/change.js';
import type { Speaker } from './judge.js';
import type { Delivery, SyncAnswer, SyncDto, Word } from './sync.dto.js';

/** One request to the sync route, from its arrival to its answer. */
export class SyncCall {
  readonly speaker: Speaker;
  readonly actor: Actor;
  /** The words that the next round must look at, each with whether that is its first */
  readonly unsettled = new Map<Word, boolean>();
  /** The words that wait for a change, by their owner's id */
  readonly waiting = new Map<number, Word>();
  readonly deliveries = new Map<Word, Delivery>();
  readonly refusals = new Map<Word, KeyloftError>();
  /** True once its wait has run out */
  timeIsUp: boolean;

  constructor(
    private readonly request: FastifyRequest,
    readonly dto: SyncDto,
    readonly settle: { resolve(answer: SyncAnswer): void; reject(error: unknown): void },
  ) {
    const { process, waitSeconds, once } = dto;
    this.speaker = { caller: callerOf(request).name, process, waitSeconds, once };
    this.actor = { name: this.speaker.caller, origin: originOf(request) };
    this.timeIsUp = waitSeconds === 0;
    for (const word of dto.owners) this.unsettled.set(word, true);
  }

  /** By this node's memory as it is now. It throws if the API key has ended, and refuses each owner that is not granted. */
  authorise(): void {
    const caller = callerOf(this.request);
    for (const word of this.dto.owners) {
      const [kind = '', name = ''] = word.owner.split('/');
      if (caller.rights.on('hold', { kind, name })) continue;
      this.refusals.set(word, forbidden(caller, ['hold'], word.owner));
      this.deliveries.delete(word);
      this.unsettled.delete(word);
    }
  }

  /** A lease runs from an answered call, so none is answered before each of its words has been recorded. */
  get isReady(): boolean {
    const recorded = ![...this.unsettled.values()].includes(true);
    return recorded && (this.timeIsUp || this.deliveries.size + this.refusals.size > 0);
  }

  answerAt(now: number): SyncAnswer {
    const [refusal] = this.refusals.values();
    if (refusal && this.dto.owners.length === 1) throw refusal;
    return {
      now: new Date(now).toISOString(),
      owners: [...this.deliveries.values()],
      refusals: [...this.refusals].map(([{ owner, holder }, { code, message }]) => ({
        owner,
        holder,
        code,
        detail: message,
      })),
    };
  }
}
