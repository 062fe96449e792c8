import { surelyOverAt } from '../../../platform/cluster/clock-gap.js';
import { KeyloftError, type ErrorCode } from '../../../platform/errors/keyloft-error.js';
import { IN_USE_MS } from '../../usage/usage-reader.js';
import type { KeyRules } from '../key-rules.js';
import { MOVES, settled, shown, verifies, type KeyAction } from '../key-states.js';
import type { KeyRow } from '../key.entity.js';
import { signsFrom } from '../timetable.js';
import { callersSince, primaryOf, type Facts } from './facts.js';

// Every reason not to promote, disable, enable or destroy a key is in this file, and listed in REASONS.
// Calls, policies, the key view and the advice all ask it.

export interface Obstacle {
  outcome: 'needs_force' | 'refused';
  code: ErrorCode;
  detail: string;
  /** When it goes away by itself, if it does */
  until?: number;
}

type Reason = (key: KeyRow, facts: Facts) => Obstacle | undefined;

const refused = (code: ErrorCode, detail: string): Obstacle => ({ outcome: 'refused', code, detail });

function waitUntil(until: number, { time }: Facts, code: ErrorCode, detail: string): Obstacle | undefined {
  return until > time.now ? { outcome: 'needs_force', code, detail, until } : undefined;
}

function wrongState(action: KeyAction, stateOf: typeof settled): Reason {
  const { from, done } = MOVES[action];
  return (key, { time }) => {
    const { version, state } = stateOf(key, time);
    const way = state === 'primary' && action !== 'promote' ? ' Promote another key first.' : '';
    const detail = `Key ${version} is ${state}. Only a ${from.join(' or ')} key can be ${done}.${way}`;
    return from.includes(state) ? undefined : refused('invalid_state', detail);
  };
}

const damaged: Reason = ({ version, damagedAt }) =>
  damagedAt
    ? refused(
        'invalid_state',
        `Key ${version} is damaged, and could sign nothing. Disable it, and add another.`,
      )
    : undefined;

/** Whether promoting `key` would replace a secret that the other side issued with one that it cannot know. */
export function needsImport(
  { issuedElsewhere }: KeyRules,
  primary: Pick<KeyRow, 'origin'> | undefined,
  key: Pick<KeyRow, 'origin'>,
): boolean {
  return !!issuedElsewhere && primary?.origin !== 'generated' && key.origin !== 'imported';
}

const unknownSecret: Reason = (key, facts) => {
  const primary = primaryOf(facts);
  if (facts.mayGenerate || !needsImport(facts.rules, primary, key)) return undefined;
  return refused(
    'needs_import',
    `Key ${key.version} is generated, and the other side knows only the imported key ${primary?.version ?? ''}. Import its next secret, and disable key ${key.version}.`,
  );
};

const unpublished: Reason = (key, facts) => {
  const cause = facts.time.stalled ? ' A node that may serve the key set is cut off.' : '';
  const detail = `Verifiers may not have key ${key.version} yet, and would refuse its tokens.${cause}`;
  return waitUntil(signsFrom(key, facts), facts, 'not_published_yet', detail);
};

/** When the last token that Keyloft signed with a published key has surely expired. */
export const tokensEnd = ({ stateSince, neededUntil }: KeyRow, { time }: Facts): number =>
  neededUntil ? surelyOverAt(stateSince.getTime(), neededUntil.getTime(), time) : 0;

const liveTokens: Reason = (key, facts) =>
  waitUntil(
    tokensEnd(key, facts),
    facts,
    'key_in_use',
    `Tokens that key ${key.version} signed may still live.`,
  );

/** A use after Keyloft's last token has expired is of a token that was signed elsewhere. */
function recentUse(key: KeyRow, facts: Facts, withinMs: number = IN_USE_MS): Obstacle | undefined {
  const users = callersSince(facts, key, 'lastUsedAt', (key.neededUntil?.getTime() ?? 0) + 1)
    .map(({ name, at }) => ({ name, until: surelyOverAt(at, at + withinMs, facts.time) }))
    .filter(({ until }) => until > facts.time.now);
  const detail = `Key ${key.version} was used in the last ${Math.ceil(withinMs / 3_600_000)} hours by ${users.map(({ name }) => name).join(', ')}.`;
  return waitUntil(users[0]?.until ?? 0, facts, 'key_in_use', detail);
}

const graceInDoubt: Reason = ({ version, state, stateSince, retireAt }, { time }) => {
  const until = retireAt && state === 'retiring' ? surelyOverAt(+stateSince, +retireAt, time) : 0;
  const detail = `The grace of key ${version} ended while Keyloft was down or Postgres's clock jumped, so its secret is kept a little longer.`;
  return until > time.now ? { ...refused('invalid_state', detail), until } : undefined;
};

// What force cannot lift comes first. A grace that has ended by a doubted clock is not recorded yet, so such a key
// can still be disabled for good.
const REASONS: Record<KeyAction, [state: Reason, ...others: Reason[]]> = {
  promote: [wrongState('promote', shown), damaged, unknownSecret, unpublished],
  disable: [wrongState('disable', settled), liveTokens, recentUse],
  enable: [wrongState('enable', shown)],
  destroy: [wrongState('destroy', shown), graceInDoubt],
};

export function obstaclesTo(action: KeyAction, key: KeyRow, facts: Facts): Obstacle[] {
  const [state, ...others] = REASONS[action];
  const wrong = state(key, facts);
  return wrong ? [wrong] : others.flatMap((reason) => reason(key, facts) ?? []);
}

/** Deleting an owner ends its primary too, whose tokens may live for longer than a day. */
export function obstaclesToDeleting(facts: Facts): Obstacle[] {
  const withinMs = Math.max(IN_USE_MS, (facts.rules.timetable?.lifetimeSeconds ?? 0) * 1000);
  return facts.keys
    .filter((key) => verifies(settled(key, facts.time)))
    .flatMap(
      (key) => liveTokens(key, facts) ?? recentUse({ ...key, neededUntil: null }, facts, withinMs) ?? [],
    );
}

/** When all of them will have gone, if time alone is enough. */
export function clearAt(obstacles: readonly Obstacle[]): number {
  return Math.max(0, ...obstacles.map(({ until = Infinity }) => until));
}

export function demandNone(obstacles: readonly Obstacle[], force: boolean): void {
  const obstacle = obstacles.find(({ outcome }) => !force || outcome === 'refused');
  if (!obstacle) return;
  const { outcome, code, detail, until } = obstacle;
  const end = until === undefined ? '' : ` That holds until ${new Date(until).toISOString()}.`;
  const way = outcome === 'needs_force' ? ' Use force to go ahead all the same.' : '';
  throw new KeyloftError(code, detail + end + way);
}
