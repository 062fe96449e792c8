import type { Schemas } from '../client/index.js';
import type { KindView } from './kinds/kind-view.js';
import { relativeTime } from './time.js';
import { hasLiveTokens, timetableAdvice } from './timetable.js';

type Key = Schemas['KeyWithUsage'];

export interface Advice {
  tone: 'good' | 'warn' | 'bad' | 'plain';
  text: string;
}

const DAY_MS = 86_400_000;

export const USAGE_CAVEAT =
  'Keyloft sees only the tokens that it is asked about, not those that others check with their own copy of the secret.';

/** The callers whose last use, or last refusal, was within 24 hours and after `since`. */
function lately({ usage }: Key, event: 'lastUsedAt' | 'lastRefusedAt', now: number, since = ''): string {
  return usage.callers
    .flatMap(({ name, [event]: time }) =>
      time !== null && time >= since && Date.parse(time) > now - DAY_MS
        ? [`${name} (${relativeTime(time, now)})`]
        : [],
    )
    .join(', ');
}

export const isInUse = (key: Key, now: number = Date.now()): boolean =>
  (!!key.timetable && hasLiveTokens(key.timetable, now)) ||
  lately(key, 'lastUsedAt', now, key.timetable?.canGoAt ?? '') !== '';

function retiringAdvice(key: Key, now: number): Advice {
  const users = lately(key, 'lastUsedAt', now);
  if (users) return { tone: 'bad', text: `Not safe to retire: used in the last 24 hours by ${users}.` };
  const { lastUsedAt } = key.usage;
  if (lastUsedAt === null) return { tone: 'good', text: 'Looks safe to retire: no use is on record.' };
  const last = `last used ${relativeTime(lastUsedAt, now)}`;
  return Date.parse(lastUsedAt) > now - 7 * DAY_MS
    ? { tone: 'warn', text: `May be safe to retire: ${last}, so a weekly job could still need it.` }
    : { tone: 'good', text: `Looks safe to retire: ${last}.` };
}

/** For a key that adds a second signature to what the primary signs. */
function coSigningAdvice(key: Key, now: number): Advice {
  const forced = isInUse(key, now) ? ' Within a day of its last use, disabling it needs force.' : '';
  return {
    tone: 'warn',
    text: `It still adds a second signature, which is no evidence that anyone needs it. Ask the receiver whether it has the new secret, and then disable this key.${forced}`,
  };
}

function stagedAdvice(key: Key, keys: readonly Key[], now: number): Advice {
  if (key.heldBack) return { tone: 'warn', text: STAGED[key.heldBack] };
  const users = lately(key, 'lastUsedAt', now);
  if (!users) return { tone: 'warn', text: 'Verifies, and waits to be promoted.' };
  const primaryUsedAt = keys.find(({ state }) => state === 'primary')?.usage.lastUsedAt ?? '';
  return primaryUsedAt > (key.usage.lastUsedAt ?? '')
    ? { tone: 'warn', text: `Its tokens have arrived from ${users}, but the primary has been used since.` }
    : { tone: 'good', text: `Its tokens arrive from ${users}, so the other side has switched. Promote it.` };
}

function disabledAdvice(key: Key, now: number): Advice {
  const refused = lately(key, 'lastRefusedAt', now, key.stateSince);
  if (refused && key.leaked)
    return {
      tone: 'bad',
      text: `Leaked, so keep it disabled. Its tokens still arrive from ${refused}: move those to the new key before you destroy it.`,
    };
  if (refused) return { tone: 'bad', text: `Not safe to destroy: its tokens still arrive from ${refused}.` };
  const since = relativeTime(key.stateSince, now);
  return Date.parse(key.stateSince) > now - DAY_MS
    ? {
        tone: 'warn',
        text: `${key.leaked ? 'Leaked, and disabled' : 'Disabled'} ${since}. Watch for refusals for a day before you destroy it.`,
      }
    : {
        tone: 'good',
        text: `Looks safe to destroy: disabled ${since}, and no refusal in the last 24 hours.`,
      };
}

const STAGED = {
  rotation:
    'A rotation staged it, and has not finished. Repeat the rotation. If it answered a leak, answer the leak again.',
  file: 'It was imported behind another key, and may be an old secret. If so, disable it rather than promote it.',
};

/** Who would not know a secret that Keyloft generates in place of this primary. */
export function issuerOf(
  { secretIssuer, sharedWith }: KindView,
  primary: Key | undefined,
): string | undefined {
  return secretIssuer ?? (primary?.origin === 'imported' && !primary.timetable ? sharedWith : undefined);
}

/** Whether the other side issued the primary's secret, and cannot know this key's. */
export function isUnknownTo(view: KindView, key: Key, keys: readonly Key[]): boolean {
  const primary = keys.find(({ state }) => state === 'primary');
  return (
    issuerOf(view, primary) !== undefined && key.origin === 'generated' && primary?.origin === 'imported'
  );
}

export const unknownSecretText = ({ secretIssuer, sharedWith = 'the other side' }: KindView): string =>
  `Keyloft will sign with a generated secret that ${secretIssuer ?? sharedWith} does not know.`;

const PROMOTE_FIRST =
  'If you send, promote it first, and then give the receiver its secret. Both keys sign until you disable the old one.';

/** What must happen between staging this key and promoting it. */
export const handOverOf = (view: KindView, key: Schemas['ChangedKey']): string =>
  (key.timetable && timetableAdvice(key, key.timetable, Date.now())?.text) ??
  (key.coSigning && key.origin === 'generated' ? PROMOTE_FIRST : view.handOver);

/** What a key's state and usage mean for the person who must decide on it. */
export function adviceOn(key: Key, keys: readonly Key[], now: number = Date.now()): Advice {
  if (key.damaged)
    return {
      tone: 'bad',
      text: 'Damaged: its stored secret does not open, so it signs and verifies nothing. "keyloft status" says what to do.',
    };
  if (key.leaked && (key.state === 'retiring' || key.state === 'primary'))
    return { tone: 'bad', text: 'Leaked, and enabled again: forged tokens pass. Replace or disable it.' };
  // Tokens that outlive Keyloft's own were signed elsewhere, and then only usage can tell.
  const signedElsewhere =
    key.state === 'disabled'
      ? lately(key, 'lastRefusedAt', now, key.stateSince)
      : key.state === 'retiring' && lately(key, 'lastUsedAt', now, key.timetable?.canGoAt ?? '');
  const timed =
    key.timetable &&
    !signedElsewhere &&
    !key.leaked &&
    !key.heldBack &&
    timetableAdvice(key, key.timetable, now);
  if (timed) return timed;
  switch (key.state) {
    case 'staged':
      return stagedAdvice(key, keys, now);
    case 'primary':
      return { tone: 'plain', text: 'Signs every new token.' };
    case 'retiring': {
      const sends = key.coSigning && keys.some(({ usage }) => usage.signed > 0);
      const unverified = lately(key, 'lastUsedAt', now, key.stateSince) === '';
      const { tone, text } = (sends && unverified ? coSigningAdvice : retiringAdvice)(key, now);
      return {
        tone,
        text: key.retireAt ? `${text} It stops verifying ${relativeTime(key.retireAt, now)}.` : text,
      };
    }
    case 'disabled':
      return disabledAdvice(key, now);
    case 'destroyed':
      return { tone: 'plain', text: 'Its secret is erased.' };
  }
}

export function stepText({ at, detail }: Schemas['Step']): string {
  return at === null ? detail : `Due ${relativeTime(at)}: ${detail}`;
}
