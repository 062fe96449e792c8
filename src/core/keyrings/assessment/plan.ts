import { surelyOverAt, type KeyTime } from '../../../platform/cluster/clock-gap.js';
import type { OwnerRow } from '../../owners/owner.entity.js';
import type { KeyUsage } from '../../usage/usage.dto.js';
import type { KeyRules } from '../key-rules.js';
import { MAX_KEYS } from '../key-states.js';
import type { KeyRow } from '../key.entity.js';
import { signsFrom } from '../timetable.js';
import { Policy, type StepView } from '../policy/policy.dto.js';

export interface Step extends Omit<StepView, 'at'> {
  /** In milliseconds; Infinity while blocked */
  at: number;
  /** Holds only if no node has seen a later use */
  ifIdle?: true;
  /** Blocked just as the policy intends, since it leaves this step to a person */
  intended?: true;
}

interface Circumstances {
  rules: KeyRules;
  time: KeyTime;
  /** Without it, an idle key's time is the earliest possible. */
  usage?: ReadonlyMap<number, KeyUsage>;
}

type Action = Pick<Step, 'step' | 'version' | 'detail'>;

function timed(action: Action, start: Date, seconds: number, time: Circumstances['time']): Step {
  const end = start.getTime() + Math.round(seconds * 1000);
  const at = surelyOverAt(start.getTime(), end, time);
  const held =
    at > end && at > time.now ? " It is put off, since Keyloft was down or Postgres's clock jumped." : '';
  return { ...action, at, blockedBy: null, detail: action.detail + held };
}

function unpromoted({ version }: KeyRow, blockedBy: Step['blockedBy'], detail: string): Step {
  return { step: 'promote', version, at: Infinity, blockedBy, detail: `Key ${version} ${detail}` };
}

/** The staged key that is next in line. One that a person passed by, or that is held back, is not. */
export function waitingKey(keys: readonly KeyRow[], primary: KeyRow): KeyRow | undefined {
  return keys.findLast(({ state, version, byPolicy, createdAt, heldBack, origin }) => {
    if (state !== 'staged' || heldBack || !origin || version < primary.version) return false;
    return byPolicy ? createdAt >= primary.stateSince : createdAt > primary.stateSince;
  });
}

/** Whether promoting `key` would replace a secret that the other side issued with one that it cannot know. */
export function needsImport(
  rules: KeyRules,
  primary: Pick<KeyRow, 'origin'>,
  key: Pick<KeyRow, 'origin'>,
): boolean {
  return primary.origin !== 'generated' && key.origin !== 'imported' && !!rules.issuedElsewhere;
}

/** A key with a timetable waits for that too. */
function promotion(
  key: KeyRow,
  by: string,
  afterSeconds: number,
  { rules: { timetable }, time }: Circumstances,
): Step {
  const { version, damagedAt, createdAt } = key;
  if (damagedAt) return unpromoted(key, 'damaged_key', 'is damaged. Disable it, and the rotation can go on.');
  const action = { step: 'promote', version, detail: `${by} promotes key ${version}.` } as const;
  const asked = timed(action, createdAt, afterSeconds, time);
  const from = timetable ? signsFrom(key, timetable, time).getTime() : 0;
  const stalled = time.stalled ? ' It is put off while a node that may serve the key set is cut off.' : '';
  return from > asked.at ? { ...action, at: from, blockedBy: null, detail: action.detail + stalled } : asked;
}

function successionStep(
  owner: OwnerRow,
  keys: readonly KeyRow[],
  circumstances: Circumstances,
): Step | undefined {
  const { rules, time } = circumstances;
  const { stageEverySeconds, promoteAfterSeconds } = owner.policy ?? new Policy();
  const [primary, newest] = [keys.find(({ state }) => state === 'primary'), keys.at(-1)];
  if (!primary || !newest) return undefined;
  const scheduled = keys.find((key) => key.state === 'staged' && key.promotion);
  if (scheduled) return promotion(scheduled, 'Keyloft', 0, circumstances);

  const waiting = waitingKey(keys, primary);
  if (waiting && promoteAfterSeconds !== null) {
    const { version } = waiting;
    if (!waiting.damagedAt && needsImport(rules, primary, waiting)) {
      const detail = `is generated, and the other side knows only the imported key ${primary.version}. Import its next secret, and disable key ${version}.`;
      return unpromoted(waiting, 'needs_import', detail);
    }
    return promotion(waiting, 'The policy', promoteAfterSeconds, circumstances);
  }
  if (stageEverySeconds === null) return undefined;
  if (waiting) {
    const detail = 'waits for a person to promote it. No other is staged until then.';
    return { ...unpromoted(waiting, 'awaiting_promotion', detail), intended: true };
  }
  const passedBy = keys.find(({ state, byPolicy }) => state === 'staged' && byPolicy);
  if (passedBy) {
    const choice = needsImport(rules, primary, passedBy) ? 'Disable' : 'Promote or disable';
    return unpromoted(passedBy, 'awaiting_promotion', `was passed by. ${choice} it, and the policy goes on.`);
  }
  const stage = { step: 'stage', version: null } as const;
  if (keys.filter(({ state }) => state !== 'destroyed').length >= MAX_KEYS)
    return {
      ...stage,
      at: Infinity,
      blockedBy: 'too_many_keys',
      detail: 'The keyring is full. Destroy an old key.',
    };
  // Counted from the newest key, not from a calendar, so that downtime is caught up with one rotation.
  return timed(
    { ...stage, detail: 'The policy stages a new key.' },
    newest.createdAt,
    stageEverySeconds,
    time,
  );
}

function endingSteps(owner: OwnerRow, key: KeyRow, { rules, time, usage }: Circumstances): Step[] {
  const { retireAfterIdleSeconds, destroyAfterSeconds } = owner.policy ?? new Policy();
  const { version, state, stateSince, retireAt } = key;
  const steps: Step[] = [];
  if (state === 'retiring' && retireAt) {
    const graceSeconds = (retireAt.getTime() - stateSince.getTime()) / 1000;
    const detail = rules.timetable
      ? `Keyloft disables key ${version}, whose tokens have expired by then.`
      : `The grace of key ${version} ends.`;
    steps.push(timed({ step: 'disable', version, detail }, stateSince, graceSeconds, time));
  }
  if (state === 'retiring' && retireAfterIdleSeconds !== null && !rules.timetable) {
    const { lastUsedAt, callers } = usage?.get(version) ?? {};
    const lastUse = new Date(Math.min(new Date(lastUsedAt ?? 0).getTime(), time.now));
    const user = lastUse >= stateSince ? ` It was last used by ${callers?.[0]?.name ?? ''}.` : '';
    const detail = `The policy disables key ${version} if it stays idle.${user}`;
    const start = lastUse > stateSince ? lastUse : stateSince;
    steps.push({
      ...timed({ step: 'disable', version, detail }, start, retireAfterIdleSeconds, time),
      ifIdle: true,
    });
  }
  if (state === 'disabled' && destroyAfterSeconds !== null) {
    const detail = `The policy destroys key ${version}.`;
    steps.push(timed({ step: 'destroy', version, detail }, stateSince, destroyAfterSeconds, time));
  }
  return steps;
}

/** What will happen to these stored keys (oldest first), the soonest first. */
export function plan(owner: OwnerRow, keys: readonly KeyRow[], circumstances: Circumstances): Step[] {
  const steps = keys.flatMap((key) => endingSteps(owner, key, circumstances));
  const succession = successionStep(owner, keys, circumstances);
  if (succession) steps.push(succession);
  return steps.sort((a, b) => (a.at === b.at ? 0 : a.at < b.at ? -1 : 1));
}

function timeOf(step: Step | undefined): Date | null {
  return step && step.at !== Infinity ? new Date(step.at) : null;
}

/** What an owner's row keeps of its plan, so that SQL can find those that are due or stuck. */
export function summaryOf(steps: Step[]): Pick<OwnerRow, 'nextStepAt' | 'plannedVersion' | 'blocked'> {
  const own = steps.filter(({ intended }) => !intended);
  return {
    nextStepAt: timeOf(steps[0]),
    plannedVersion: own.find(({ step }) => step === 'promote')?.version ?? null,
    blocked: own.find(({ blockedBy }) => blockedBy)?.detail ?? null,
  };
}

export function scheduleOf(planned: Step[]): { nextStep: StepView | null; steps: StepView[] } {
  const steps = planned.map((item) => {
    const { step, version, blockedBy, detail } = item;
    return { step, version, at: timeOf(item)?.toISOString() ?? null, blockedBy, detail };
  });
  return { nextStep: steps[0] ?? null, steps };
}
