import { MAX_KEYS } from '../key-states.js';
import type { KeyRow } from '../key.entity.js';
import type { KeyUsage } from '../usage/usage.dto.js';
import type { Policy, StepView } from './policy.dto.js';

export interface Step extends Omit<StepView, 'at'> {
  /** In milliseconds; Infinity while blocked */
  at: number;
  /** Holds only if no node has seen a later use */
  ifIdle?: true;
}

type Key = Pick<KeyRow, 'version' | 'state' | 'byPolicy' | 'createdAt' | 'stateSince' | 'retireAt'>;

const after = (start: Date, seconds: number): number => start.getTime() + seconds * 1000;
const timed = (step: Step['step'], version: number | null, at: number, detail: string): Step => ({
  step,
  version,
  at,
  blockedBy: null,
  detail,
});
const blocked = (
  step: Step['step'],
  version: number | null,
  blockedBy: Step['blockedBy'],
  detail: string,
): Step => ({ step, version, at: Infinity, blockedBy, detail });

/** The staged key that is next in line. One that a person passed by, or imported beside the primary, is not. */
function waitingKey(keys: readonly Key[]): Key | undefined {
  const primary = keys.find(({ state }) => state === 'primary');
  return keys.findLast(({ state, version, byPolicy, createdAt }) => {
    if (state !== 'staged' || !primary || version < primary.version) return false;
    return byPolicy ? createdAt >= primary.stateSince : createdAt > primary.stateSince;
  });
}

function successionStep(
  { stageEverySeconds, promoteAfterSeconds }: Policy,
  keys: readonly Key[],
): Step | undefined {
  const waiting = waitingKey(keys);
  if (waiting && promoteAfterSeconds !== null) {
    return timed(
      'promote',
      waiting.version,
      after(waiting.createdAt, promoteAfterSeconds),
      `The policy promotes key ${waiting.version}.`,
    );
  }
  const newest = keys.at(-1);
  if (stageEverySeconds === null || !newest) return undefined;
  if (waiting)
    return blocked(
      'promote',
      waiting.version,
      'awaiting_promotion',
      `Key ${waiting.version} waits for a person to promote it. No other is staged until then.`,
    );
  const passedBy = keys.find(({ state, byPolicy }) => state === 'staged' && byPolicy)?.version;
  if (passedBy)
    return blocked(
      'promote',
      passedBy,
      'awaiting_promotion',
      `Key ${passedBy} was passed by. Promote or disable it, and the policy goes on.`,
    );
  if (keys.filter(({ state }) => state !== 'destroyed').length >= MAX_KEYS) {
    return blocked('stage', null, 'too_many_keys', 'The keyring is full. Destroy an old key.');
  }
  // Counted from the newest key, not from a calendar, so that downtime is caught up with one rotation.
  return timed('stage', null, after(newest.createdAt, stageEverySeconds), 'The policy stages a new key.');
}

function endingSteps(
  { retireAfterIdleSeconds, destroyAfterSeconds }: Policy,
  key: Key,
  usage: KeyUsage | undefined,
): Step[] {
  const { version, state, stateSince, retireAt } = key;
  const steps: Step[] = [];
  if (state === 'retiring' && retireAt)
    steps.push(timed('disable', version, retireAt.getTime(), `The grace of key ${version} ends.`));
  if (state === 'retiring' && retireAfterIdleSeconds !== null) {
    const lastUse = new Date(usage?.lastUsedAt ?? 0);
    const user = lastUse >= stateSince ? ` It was last used by ${usage?.callers[0]?.name ?? ''}.` : '';
    const at = after(lastUse > stateSince ? lastUse : stateSince, retireAfterIdleSeconds);
    steps.push({
      ...timed('disable', version, at, `The policy disables key ${version} if it stays idle.${user}`),
      ifIdle: true,
    });
  }
  if (state === 'disabled' && destroyAfterSeconds !== null) {
    steps.push(
      timed(
        'destroy',
        version,
        after(stateSince, destroyAfterSeconds),
        `The policy destroys key ${version}.`,
      ),
    );
  }
  return steps;
}

/** What will happen to these keys (oldest first), the soonest first. Without `usage`, an idle key's time is the earliest possible. */
export function plan(policy: Policy, keys: readonly Key[], usage?: ReadonlyMap<number, KeyUsage>): Step[] {
  const steps = keys.flatMap((key) => endingSteps(policy, key, usage?.get(key.version)));
  const succession = successionStep(policy, keys);
  if (succession) steps.push(succession);
  return steps.sort((a, b) => (a.at === b.at ? 0 : a.at < b.at ? -1 : 1));
}

export function timeOf(step: Step | undefined): Date | null {
  return step && step.at !== Infinity ? new Date(step.at) : null;
}

export function scheduleOf(planned: Step[]): { nextStep: StepView | null; steps: StepView[] } {
  const steps = planned.map((item) => {
    const { step, version, blockedBy, detail } = item;
    return { step, version, at: timeOf(item)?.toISOString() ?? null, blockedBy, detail };
  });
  return { nextStep: steps[0] ?? null, steps };
}
