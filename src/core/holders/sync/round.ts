import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { latestPosition } from '../../../platform/cluster/change-log.js';
import { isOutage } from '../../../platform/database/timed-client.js';
import { KeyloftError } from '../../../platform/errors/keyloft-error.js';
import { SCHEDULE, type Actor, type Change } from '../../changes/change.js';
import { Changes } from '../../changes/changes.js';
import type { HolderRow } from '../../keyrings/holder.entity.js';
import { KeyRulesByKind } from '../../keyrings/key-rules.js';
import { KeysService } from '../../keyrings/keys.service.js';
import { PolicyRunner } from '../../keyrings/policy/policy-runner.js';
import { noSuchOwner } from '../../owners/owners.js';
import { storeHolders } from '../holder-rows.js';
import { delivered, Deliveries } from './deliveries.js';
import { readHeldOwners, type HeldOwner } from './held-owners.js';
import { differs, ended, judge, type Speaker } from './judge.js';
import { LocalUsage } from './local-usage.js';
import { admitNewcomers } from './newcomers.js';
import { recordWords } from './sync-audit.js';
import type { Delivery, Word } from './sync.dto.js';

/** One word in one round. The round fills in the optional fields. */
export interface Turn {
  word: Word;
  speaker: Speaker;
  actor: Actor;
  /** False if the call was waiting already, and a change has woken it */
  arriving: boolean;
  owner?: HeldOwner;
  before?: HolderRow;
  after?: HolderRow;
  delivery?: Delivery;
  refusal?: KeyloftError;
  /** Set if its row changed under the round, so that it needs another */
  again?: boolean;
  /** What kept the round from settling it. Its whole call fails. */
  failure?: unknown;
}

export interface RoundResult {
  turns: Turn[];
  /** The last change that the round saw */
  seq: number;
  /** Whether it took the change lock */
  changed: boolean;
}

// It waits for no lock, and so cannot deadlock with a change. A row that it misses gets another round.
const NOTE_PRESENCE = `WITH noted AS (
  UPDATE holders SET seen_at = $2, process = free.next, live_until = free.live, lease_end = free.lease, reported = free.report FROM (
    SELECT own.* FROM jsonb_to_recordset($1::jsonb) AS own (owner int, name text, last text, next text, live float8, lease float8, counted float8, report float8)
    JOIN holders AS row ON (row.owner_id, row.name) = (own.owner, own.name) AND (row.process, row.reported) IS NOT DISTINCT FROM (own.last, own.counted)
    FOR UPDATE OF row SKIP LOCKED) AS free
  WHERE (holders.owner_id, holders.name) = (free.owner, free.name) RETURNING owner_id || '/' || holders.name AS id)
  SELECT id FROM noted`;

const needsChange = ({ before, after }: Turn): boolean => !!after && differs(before, after);

const failedBy = (failure: unknown, { word, speaker, actor, arriving }: Turn): Turn => ({
  word,
  speaker,
  actor,
  arriving,
  failure,
});

/** Such a failure would meet any caller, and may take seconds each time. */
const isGeneral = (failure: unknown): boolean =>
  isOutage(failure) || (failure instanceof KeyloftError && failure.code === 'unavailable');

/** Settles the words of one moment together, by the database: with one change, or without the lock if none needs it. */
@Injectable()
export class SyncRound {
  constructor(
    private readonly changes: Changes,
    private readonly rules: KeyRulesByKind,
    private readonly keys: KeysService,
    private readonly runner: PolicyRunner,
    private readonly usage: LocalUsage,
  ) {}

  /** If the words fail together, each caller's are tried alone, so that none can fail another's. */
  async run(asked: readonly Turn[]): Promise<RoundResult> {
    const result = await this.attempt(asked);
    const failed = new Map<string, Turn[]>();
    for (const turn of result.turns.filter(({ failure }) => failure && !isGeneral(failure))) {
      const own = failed.get(turn.speaker.caller) ?? [];
      failed.set(turn.speaker.caller, own);
      own.push(turn);
    }
    if (failed.size < 2) return result;
    const turns = new Map(result.turns.map((turn) => [turn.word, turn]));
    let { seq, changed } = result;
    for (const own of failed.values()) {
      const alone = await this.attempt(own);
      for (const turn of alone.turns) turns.set(turn.word, turn);
      seq = Math.max(seq, alone.seq);
      changed ||= alone.changed;
      if (alone.turns.some(({ failure }) => isGeneral(failure))) break;
    }
    return { turns: [...turns.values()], seq, changed };
  }

  private attempt(asked: readonly Turn[]): Promise<RoundResult> {
    return this.settle(asked).catch((error: unknown) => ({
      turns: asked.map((turn) => failedBy(error, turn)),
      seq: 0,
      changed: false,
    }));
  }

  private async settle(asked: readonly Turn[]): Promise<RoundResult> {
    const { keysets, clock } = this.changes.store;
    const read = await this.changes.db.transaction('REPEATABLE READ', async (db) => ({
      seq: (await latestPosition(db)).seq,
      turns: await this.judgeAll(
        { db, time: await clock.read(db), sealer: await keysets.sealer(db) },
        asked,
        false,
      ),
    }));
    let result = { ...read, changed: false };
    try {
      if (read.turns.some(needsChange))
        result = {
          ...(await this.changes.run(SCHEDULE, (change) => this.write(change, asked))),
          changed: true,
        };
    } catch (error) {
      // The words that need no change go on, or their leases would run out.
      result.turns = read.turns.map((turn) => (needsChange(turn) ? failedBy(error, turn) : turn));
    }
    if (result.changed) this.runner.hurry();
    else await this.notePresence(result.turns.filter(({ arriving, after }) => arriving && after));
    for (const turn of result.turns) if (turn.arriving) this.usage.count(turn, clock.now());
    return result;
  }

  private async write(change: Change, asked: readonly Turn[]): Promise<Omit<RoundResult, 'changed'>> {
    const { db } = change;
    let turns = await this.judgeAll(change, asked, true);
    if (await this.startRevisions(change, turns)) turns = await this.judgeAll(change, asked, true);
    await admitNewcomers(change, turns, this.rules);
    const stored = turns.filter(
      ({ arriving, before, after }) => after && (arriving || differs(before, after)),
    );
    await storeHolders(
      db,
      stored.flatMap(({ after }) => after ?? []),
    );
    recordWords(change, stored);
    const holdings = (row?: HolderRow): string =>
      JSON.stringify([row?.verifies, row?.signs, row?.has, row?.signsWith, row?.signs && row.revision]);
    for (const owner of new Set(
      stored.filter(({ before, after }) => holdings(before) !== holdings(after)).map(({ owner }) => owner),
    ))
      if (owner) await this.keys.holdersChanged(change, owner.row);
    return { turns, seq: (await latestPosition(db)).seq };
  }

  /** An owner's first synced holder gives it a revision, and ids to the keys that an earlier version made. */
  private async startRevisions({ db, time }: Change, turns: Turn[]): Promise<boolean> {
    const ids = turns.flatMap(({ owner, after }) =>
      after && owner && !owner.revisions ? [owner.row.id] : [],
    );
    if (ids.length === 0) return false;
    await db.query(
      `WITH named AS (UPDATE keys SET key_id = md5($3 || owner_id || '/' || version) WHERE owner_id = ANY($1) AND key_id IS NULL AND state <> 'destroyed')
       INSERT INTO revisions SELECT DISTINCT id, $2::float8, 0, $2::float8 FROM unnest($1::int[]) AS id`,
      [ids, time.now, randomUUID()],
    );
    return true;
  }

  private async judgeAll(
    { db, time, sealer }: Pick<Change, 'db' | 'time' | 'sealer'>,
    asked: readonly Turn[],
    locking: boolean,
  ): Promise<Turn[]> {
    const owners = await readHeldOwners(
      db,
      asked.map(({ word }) => word),
      locking,
    );
    const deliveries = new Deliveries(db, sealer);
    const turns: Turn[] = [];
    for (const { word, speaker, actor, arriving } of asked) {
      const owner = owners.get(word.owner);
      const turn: Turn = { word, speaker, actor, arriving, owner, before: owner?.holders.get(word.holder) };
      turns.push(turn);
      try {
        const [kind = '', name = ''] = word.owner.split('/');
        if (!owner)
          throw word.leaseSeconds !== null && word.revision !== null
            ? ended(word)
            : noSuchOwner({ kind, name });
        const rules = this.rules.of(owner.row);
        const { holder, due, refusal } = judge(word, speaker, owner, rules, time);
        if (due) {
          turn.delivery = {
            ...(await deliveries.for(word, owner, rules)),
            ...(holder.accepted && { goBack: true }),
          };
          holder.delivered = delivered(holder.delivered, turn.delivery, owner);
        }
        // A call that only wakes has sent nothing new, so its lease and its presence stay as they were.
        const { seenAt, liveUntil, leaseEnd } = (!arriving && turn.before) || holder;
        Object.assign(turn, { after: { ...holder, seenAt, liveUntil, leaseEnd }, refusal });
      } catch (error) {
        if (!(error instanceof KeyloftError)) throw error;
        turn.refusal = error;
      }
    }
    return turns;
  }

  private async notePresence(turns: Turn[]): Promise<void> {
    if (turns.length === 0) return;
    const rows = turns.map(({ before, after }) => ({
      ...{ owner: after?.ownerId, name: after?.name, last: before?.process, next: after?.process },
      ...{
        live: after?.liveUntil,
        lease: after?.leaseEnd,
        counted: before?.reported,
        report: after?.reported,
      },
    }));
    const noted = await this.changes.db.query<{ id: string }[]>(NOTE_PRESENCE, [
      JSON.stringify(rows),
      turns[0]?.after?.seenAt,
    ]);
    const ids = new Set(noted.map(({ id }) => id));
    for (const turn of turns) turn.again = !ids.has(`${turn.after?.ownerId ?? ''}/${turn.word.holder}`);
  }
}
