import type { Schemas } from '../client/index.js';
import { formatTime, relativeTime } from './time.js';

type Timetable = Schemas['Timetable'];

const moment = (time: string, now: number): string => `${formatTime(time)} (${relativeTime(time, now)})`;

/** The times that a key has, by their labels. */
export function timetableRows(
  { publishedSince, signsFrom, canGoAt }: Timetable,
  state: Schemas['KeyState'],
): [string, string | null][] {
  return [
    ['Published since', publishedSince],
    ['Signs from', state === 'retiring' ? null : signsFrom],
    ['Can go at', state === 'retiring' ? canGoAt : null],
  ];
}

export const isPublishedLongEnough = ({ signsFrom }: Timetable, now: number = Date.now()): boolean =>
  signsFrom === null || Date.parse(signsFrom) <= now;

export const hasLiveTokens = ({ canGoAt }: Timetable, now: number = Date.now()): boolean =>
  canGoAt !== null && Date.parse(canGoAt) > now;

/** Verifiers of a key set never ask Keyloft, so this goes by the times alone. */
export function timetableAdvice(
  { state, retireAt }: Schemas['ChangedKey'],
  timetable: Timetable,
  now: number,
): { tone: 'good' | 'warn' | 'bad'; text: string } | undefined {
  const { signsFrom, scheduled, canGoAt } = timetable;
  if (state === 'staged' && signsFrom !== null) {
    if (scheduled)
      return { tone: 'good', text: `Published. Keyloft promotes it at ${moment(signsFrom, now)}.` };
    return isPublishedLongEnough(timetable, now)
      ? { tone: 'good', text: 'Published for long enough that verifiers have it. It can be promoted.' }
      : { tone: 'warn', text: `Published, but verifiers may lack it until ${moment(signsFrom, now)}.` };
  }
  const live =
    canGoAt !== null && hasLiveTokens(timetable, now) && `Its tokens may live until ${moment(canGoAt, now)}`;
  if (state === 'retiring') {
    const end = retireAt === null ? '' : ` Keyloft disables it ${relativeTime(retireAt, now)}.`;
    return live
      ? { tone: 'warn', text: `${live}.${end}` }
      : { tone: 'good', text: `Safe to retire: no token that Keyloft signed with it still lives.${end}` };
  }
  if (state !== 'disabled') return undefined;
  return live
    ? { tone: 'bad', text: `${live}, and verifiers refuse them. Destroy it only if that is meant.` }
    : { tone: 'good', text: 'Safe to destroy: no token that Keyloft signed with it still lives.' };
}
