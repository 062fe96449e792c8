import { runningTime, type KeyTime } from '../../../platform/cluster/clock-gap.js';
import { invalid, KeyloftError } from '../../../platform/errors/keyloft-error.js';
import { newHolder, type HolderRow } from '../../keyrings/holder.entity.js';
import type { KeyRules } from '../../keyrings/key-rules.js';
import { GONE_BACK } from '../holder-rows.js';
import type { HeldOwner } from './held-owners.js';
import { MAX_WAIT_SECONDS, type SyncDto, type Word } from './sync.dto.js';

// What a program's word means for its holder's row. These are pure functions.

/** After its call's wait, a process has this long to call again before another may take its name. */
const RECALL_MS = 5000;

export interface Speaker extends Pick<SyncDto, 'process' | 'waitSeconds' | 'once'> {
  caller: string;
}

export interface Judgement {
  /** The row as it should be now */
  holder: HolderRow;
  /** Whether the program must be given the owner's keys */
  due: boolean;
  refusal?: KeyloftError;
}

export const ended = ({ holder }: Word): KeyloftError =>
  new KeyloftError(
    'holder_ended',
    `The holder ${holder} has ended, so it must drop its keys. It may then start afresh.`,
  );

/** A time further off than any wait was recorded by a wrong clock. */
const isLive = ({ liveUntil }: HolderRow, now: number): boolean =>
  liveUntil !== null && liveUntil > now && liveUntil <= now + MAX_WAIT_SECONDS * 1000 + 2 * RECALL_MS;

function refuseOthers(row: HolderRow, { caller, process }: Speaker, now: number): void {
  if (!row.synced)
    throw new KeyloftError(
      'holder_taken',
      `The holder ${row.name} is declared, and a person speaks for it. Choose another name.`,
    );
  if (row.caller !== null && row.caller !== caller)
    throw new KeyloftError(
      'holder_taken',
      `The holder ${row.name} belongs to another caller. Choose another name.`,
    );
  if (row.process !== process && isLive(row, now))
    throw new KeyloftError(
      'holder_busy',
      `Another process is running as the holder ${row.name}. Stop it, or give each a name of its own.`,
    );
}

/** Whether the program has seen a revision, or has a key, that this database never had. */
function isAhead({ revision, received, has }: Word, { revisions, keys }: HeldOwner): boolean {
  const seen = received ?? revision;
  if (seen === null) return false;
  if (!revisions) return true;
  const lost = seen > revisions.revision || (seen > revisions.lostAfter && seen < revisions.lostBefore);
  return lost || has.some((id) => !keys.some((key) => key.id === id));
}

/** The versions that a word names. A key that was enabled again counts only from a revision after that. */
function holdingsIn(
  { has, signsWith, revision }: Word,
  { keys }: HeldOwner,
): Pick<HolderRow, 'has' | 'signsWith'> {
  const held = keys.filter(
    ({ id, disabledAtRevision }) => has.includes(id ?? '') && (revision ?? 0) > (disabledAtRevision ?? 0),
  );
  return {
    has: held.map(({ version }) => version).sort((a, b) => a - b),
    signsWith: keys.find(({ id }) => id !== null && id === signsWith)?.version ?? null,
  };
}

/** Throws a refusal that leaves no trace. One that the row must record is part of the judgement. */
export function judge(
  word: Word,
  speaker: Speaker,
  owner: HeldOwner,
  rules: KeyRules,
  time: KeyTime,
): Judgement {
  const { verifies, signs, leaseSeconds, revision, error } = word;
  if (signs && rules.material.publicHalf)
    throw invalid('signs must be false: a holder gets only the public half of a key pair.');
  if (!signs && !verifies) throw invalid('verifies or signs must be true.');
  const stored = owner.holders.get(word.holder);
  if (stored) refuseOthers(stored, speaker, time.now);
  const seen = word.received ?? revision;
  // Later changes must not make a lost revision look like an old one.
  const ahead = seen !== null && (seen === stored?.aheadAt || isAhead(word, owner));
  if (!stored && !ahead && seen !== null && leaseSeconds !== null) throw ended(word);

  const now = new Date(time.now);
  const current = owner.revisions?.revision ?? null;
  const before = stored ?? {
    ...newHolder(owner.row.id, word.holder, now),
    revision: ahead || (revision ?? 0) > (current ?? 0) ? 0 : (revision ?? current),
  };
  const own = before.process === speaker.process ? before : undefined;
  const holder: HolderRow = {
    ...before,
    ...{
      synced: true,
      caller: speaker.caller,
      verifies,
      signs,
      leaseSeconds,
      once: speaker.once,
      seenAt: now,
    },
    // Each caller's first delivery is audited.
    delivered: before.caller === speaker.caller ? before.delivered : [],
    process: speaker.process,
    // A short call may come beside a waiting one.
    liveUntil: speaker.once
      ? null
      : Math.max(
          time.now + speaker.waitSeconds * 1000 + RECALL_MS,
          own && isLive(own, time.now) ? (own.liveUntil ?? 0) : 0,
        ),
    reported: Math.max(own?.reported ?? 0, word.usage?.report ?? 0),
    // A longer lease may still run, in an earlier process or because this answer gets lost.
    leaseEnd:
      leaseSeconds === null ? null : Math.max(runningTime(time) + leaseSeconds * 1000, before.leaseEnd ?? 0),
  };
  if (ahead) {
    const accepted = before.accepted && before.aheadAt === seen;
    const stuck = { ...holder, ...holdingsIn(word, owner), aheadAt: seen, accepted, error: null };
    const refusal = new KeyloftError(
      'history_lost',
      `The holder ${word.holder} is ahead. ${GONE_BACK} Run "keyloft holder accept ${word.owner} ${word.holder}".`,
    );
    return accepted ? { holder: stuck, due: true } : { holder: stuck, due: false, refusal };
  }
  const due = seen === null || seen !== current;
  // A word that says nothing of its keys, that a newer one has overtaken, or whose revision was never given, leaves
  // the record as it is.
  if (revision === null || revision < (before.revision ?? 0) || revision > (current ?? 0))
    return {
      holder: { ...holder, error, ...(revision === null && { aheadAt: null, accepted: false }) },
      due,
    };
  return {
    holder: { ...holder, ...holdingsIn(word, owner), revision, error, aheadAt: null, accepted: false },
    due,
  };
}

const PRESENCE = ['seenAt', 'process', 'liveUntil', 'leaseEnd', 'reported'];

/** Whether two rows differ in more than the signs of life, which are written without the change lock. */
export function differs(before: HolderRow | undefined, after: HolderRow): boolean {
  const names = (Object.keys(after) as (keyof HolderRow)[]).filter((name) => !PRESENCE.includes(name));
  return !before || names.some((name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]));
}
