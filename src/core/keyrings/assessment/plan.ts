import { surelyOverAt } from '../../../platform/cluster/clock-gap.js';
import type { OwnerRow } from '../../owners/owner.entity.js';
import { isFull } from '../key-states.js';
import type { KeyRow } from '../key.entity.js';
import { BLOCKS, type StepView } from '../policy/policy.dto.js';
import { callersSince, nextKey, primaryOf, type Facts } from './facts.js';
import { clearAt, needsImport, obstaclesTo, obstaclesToSchedule, type Obstacle } from './obstacles.js';

export interface Step extends Omit<StepView, 'at'> {
  /** In milliseconds; Infinity while blocked */
  at: number;
  /** Holds only if no node has seen a later use */
  ifIdle?: true;
  /** Blocked just as the policy intends, since it leaves this step to a person */
  intended?: true;
}

type Action = Pick<Step, 'step' | 'version' | 'detail'>;

function timed(action: Action, start: Date, seconds: number, { time }: Facts): Step {
  const end = start.getTime() + Math.round(seconds * 1000);
  const at = surelyOverAt(start.getTime(), end, time);
  const held =
    at > end && at > time.now ? " It is put off, since Keyloft was down or Postgres's clock jumped." : '';
  return { ...action, at, blockedBy: null, detail: action.detail + held };
}

/** The step, put off or blocked by what stands in its way. */
function behind(obstacles: Obstacle[], step: Step): Step {
  const lasting = obstacles.find(({ until }) => until === undefined);
  if (lasting) {
    const blockedBy =
      BLOCKS.find((code) => code === (lasting.blocks ?? lasting.code)) ?? 'awaiting_promotion';
    return { ...step, at: Infinity, blockedBy, detail: lasting.detail };
  }
  const at = clearAt(obstacles);
  return at > step.at
    ? { ...step, at, detail: [step, ...obstacles].map(({ detail }) => detail).join(' ') }
    : step;
}

function promotion(key: KeyRow, afterSeconds: number, facts: Facts): Step {
  const { version, createdAt, promotion: asked } = key;
  const detail = `${asked ? 'Keyloft' : 'The policy'} promotes key ${version}.`;
  // A time of day was agreed with the other side, so downtime does not put it off.
  const step =
    asked?.at === undefined
      ? timed({ step: 'promote', version, detail }, createdAt, afterSeconds, facts)
      : { step: 'promote' as const, version, detail, at: asked.at, blockedBy: null };
  return behind(obstaclesToSchedule(key, facts), step);
}

function awaitingPerson({ version }: KeyRow, detail: string): Step {
  const blockedBy = 'awaiting_promotion';
  return { step: 'promote', version, at: Infinity, blockedBy, detail: `Key ${version} ${detail}` };
}

function succession(facts: Facts): Step | undefined {
  const { keys, policy } = facts;
  const [next, primary, newest] = [nextKey(facts), primaryOf(facts), keys.at(-1)];
  const afterSeconds = next?.promotion ? 0 : policy.promoteAfterSeconds;
  if (next && afterSeconds !== null) return promotion(next, afterSeconds, facts);
  if (policy.stageEverySeconds === null || !primary || !newest) return undefined;
  if (next)
    return {
      ...awaitingPerson(next, 'waits for a person to promote it. No other is staged until then.'),
      intended: true,
    };
  const passedBy = keys.find(({ state, byPolicy }) => state === 'staged' && byPolicy);
  if (passedBy) {
    const choice = needsImport(passedBy, primary, facts) ? 'Disable' : 'Promote or disable';
    return awaitingPerson(passedBy, `was passed by. ${choice} it, and the policy goes on.`);
  }
  const stage = { step: 'stage', version: null, detail: 'The policy stages a new key.' } as const;
  if (isFull(keys))
    return {
      ...stage,
      at: Infinity,
      blockedBy: 'too_many_keys',
      detail: 'The keyring is full. Destroy an old key.',
    };
  // Counted from the newest key, not from a calendar, so that downtime is caught up with one rotation.
  return timed(stage, newest.createdAt, policy.stageEverySeconds, facts);
}

function endings(key: KeyRow, facts: Facts): Step[] {
  const { policy, rules, time } = facts;
  const { version, state, stateSince, retireAt } = key;
  const steps: Step[] = [];
  if (state === 'retiring' && retireAt) {
    const detail = key.neededUntil
      ? `Keyloft disables key ${version}, whose tokens have expired by then.`
      : `The grace of key ${version} ends.`;
    steps.push(
      timed({ step: 'disable', version, detail }, stateSince, (+retireAt - +stateSince) / 1000, facts),
    );
  }
  // Verifiers of a key set never ask Keyloft, so such a key always looks idle.
  if (state === 'retiring' && policy.retireAfterIdleSeconds !== null && !rules.timetable) {
    const [last] = callersSince(facts, key, 'lastUsedAt', +stateSince);
    const detail = `The policy disables key ${version} if it stays idle.${last ? ` It was last used by ${last.name}.` : ''}`;
    const start = new Date(Math.max(+stateSince, Math.min(last?.at ?? 0, time.now)));
    const idle = timed({ step: 'disable', version, detail }, start, policy.retireAfterIdleSeconds, facts);
    // The policy's own measure of idleness takes the place of the 24 hours.
    const obstacles = obstaclesTo('disable', key, facts).filter(
      ({ outcome, code }) => outcome !== 'refused' && code !== 'key_in_use',
    );
    steps.push({ ...behind(obstacles, idle), ifIdle: true });
  }
  if (state === 'disabled' && policy.destroyAfterSeconds !== null) {
    const detail = `The policy destroys key ${version}.`;
    steps.push(timed({ step: 'destroy', version, detail }, stateSince, policy.destroyAfterSeconds, facts));
  }
  return steps;
}

/** What Keyloft will do by itself, the soonest first. */
export function plan(facts: Facts): Step[] {
  return [...facts.keys.flatMap((key) => endings(key, facts)), succession(facts) ?? []]
    .flat()
    .sort((a, b) => (a.at === b.at ? 0 : a.at < b.at ? -1 : 1));
}

/** What an owner's row keeps of its plan, so that SQL can find the owners that are due or stuck. */
export function summaryOf(steps: Step[]): Pick<OwnerRow, 'nextStepAt' | 'plannedVersion' | 'blocked'> {
  const [at, own] = [steps[0]?.at ?? Infinity, steps.filter(({ intended }) => !intended)];
  return {
    nextStepAt: at === Infinity ? null : new Date(at),
    plannedVersion: own.find(({ step }) => step === 'promote')?.version ?? null,
    // Holders have concerns of their own, which give them time.
    blocked: own.find(({ blockedBy }) => blockedBy && blockedBy !== 'holders_behind')?.detail ?? null,
  };
}
