import type { KeyTime } from '../../platform/cluster/clock-gap.js';
import type { KeyRules } from './key-rules.js';
import { verifies } from './key-states.js';
import { KeyRow } from './key.entity.js';
import { KeyView } from './keys.dto.js';
import { publishedAt, signsFrom, type Timetable } from './timetable.js';

function timetableView(key: KeyRow, timetable: Timetable, time: KeyTime): KeyView['timetable'] {
  const published = verifies(key);
  return {
    publishedSince: published ? publishedAt(key).toISOString() : null,
    signsFrom: published
      ? (key.state === 'primary' ? key.stateSince : signsFrom(key, timetable, time)).toISOString()
      : null,
    scheduled: key.state === 'staged' && key.promotion !== null,
    canGoAt: key.state === 'primary' ? null : (key.neededUntil?.toISOString() ?? null),
  };
}

export function keyView(key: KeyRow, { timetable, coSigning }: KeyRules, time: KeyTime): KeyView {
  const { version, state, createdAt, stateSince, retireAt, origin, byPolicy, leaked, damagedAt, heldBack } =
    key;
  return {
    version,
    state,
    createdAt: createdAt.toISOString(),
    stateSince: stateSince.toISOString(),
    retireAt: retireAt?.toISOString() ?? null,
    origin: origin ?? (byPolicy ? 'generated' : 'imported'),
    leaked,
    damaged: damagedAt !== null,
    heldBack: state === 'staged' ? heldBack : null,
    coSigning,
    kid: key.kid ?? undefined,
    timetable: timetable && timetableView(key, timetable, time),
  };
}
