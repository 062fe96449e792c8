import { inScope } from '../../formats/scope.js';
import { COUNTING } from '../keyrings/key-queries.js';
import type { KeyRow } from '../keyrings/key.entity.js';
import type { OwnerRow } from '../owners/owner.entity.js';
import { IN_USE_MS } from '../usage/usage-reader.js';
import type { FlaggedKeys } from './attention.dto.js';
import type { Inquiry } from './inquiry.js';

export interface FlaggedKey
  extends
    Pick<OwnerRow, 'kind' | 'name' | 'settings' | 'blocked'>,
    Pick<KeyRow, 'version' | 'state' | 'origin' | 'leaked' | 'heldBack'> {
  since: Date;
  callers: string[];
  primaryOrigin: KeyRow['origin'];
  /** Whether the primary has been used since this key last was */
  overtaken: boolean;
  /** Whether it has signed while staged */
  probed: boolean;
  /** Whether a person has said that a holder has it */
  confirmed: boolean;
  /** Of a staged key: the verifying holders that lack it, or null if there are none to have it */
  lacking: string[] | null;
  /** Of a staged key: whether the old keys' signatures, if they go on, would do for every holder */
  oldWillDo: boolean | null;
  total: number;
}

interface Search {
  /** SQL over `keys` and `owners`, in which $1 is now and $2 is `withinMs` before */
  where: string;
  since: string;
  withinMs?: number;
  /** The column of `usage` that must have moved since $2 */
  evidence?: string;
  /** SQL for the rows to list before the oldest */
  first?: string;
  /** List the keys without that evidence too */
  evenIfUnused?: boolean;
}

const OWN_HOLDERS = `FROM holders WHERE holders.owner_id = owners.id AND ${COUNTING}`;
const CONFIRMED = `EXISTS (SELECT ${OWN_HOLDERS} AND NOT synced AND keys.version = ANY(has))`;
const LACKING = `CASE WHEN state = 'staged' THEN (
  SELECT array_remove(array_agg(CASE WHEN keys.version <> ALL(has) THEN holders.name END ORDER BY holders.name), NULL)
  ${OWN_HOLDERS} AND verifies) END`;
const OLD_WILL_DO = `CASE WHEN state = 'staged' THEN NOT EXISTS (SELECT ${OWN_HOLDERS} AND (signs OR verifies AND NOT has && (keys.version || ARRAY(
  SELECT version FROM keys AS other WHERE other.owner_id = owners.id AND other.state IN ('primary', 'retiring'))))) END`;

function search(
  { sql, now, scopes, limit }: Inquiry,
  { where, since, withinMs = 0, evidence, first, evenIfUnused }: Search,
): Promise<FlaggedKey[]> {
  // A grace may end some time before that is recorded.
  const start = 'least(keys.state_since, keys.retire_at)';
  const uses = `FROM usage WHERE owner_id = keys.owner_id AND version = keys.version
    AND hour > $2::timestamptz - interval '1 hour' AND ${evidence ?? 'NULL::timestamptz'} >= greatest($2, ${start})`;
  return sql.query<FlaggedKey[]>(
    `SELECT kind, name, settings, blocked, version, state, origin, leaked, held_back AS "heldBack", ${since} AS since,
       ARRAY(SELECT DISTINCT caller ${uses} ORDER BY 1) AS callers, count(*) OVER ()::int AS total,
       (SELECT origin FROM keys AS other WHERE other.owner_id = owners.id AND other.state = 'primary') AS "primaryOrigin",
       state = 'staged' AND EXISTS (SELECT FROM usage WHERE owner_id = keys.owner_id AND version = keys.version AND signed > 0) AS probed,
       ${CONFIRMED} AS confirmed, ${LACKING} AS lacking, ${OLD_WILL_DO} AS "oldWillDo",
       EXISTS (SELECT FROM keys AS other JOIN usage AS later USING (owner_id, version) WHERE other.owner_id = owners.id AND other.state = 'primary'
         AND later.hour > $2::timestamptz - interval '1 hour' AND later.last_used_at > (SELECT max(last_used_at) ${uses})) AS overtaken
     FROM keys JOIN owners ON owners.id = owner_id
     WHERE $1::timestamptz IS NOT NULL AND ${where} ${evidence && !evenIfUnused ? `AND EXISTS (SELECT ${uses})` : ''} AND ${inScope('$3')}
     ORDER BY ${first ? `${first} DESC,` : ''} since, kind, name, version LIMIT ${limit}`,
    [now, new Date(now.getTime() - withinMs), scopes.owners],
  );
}

const MADE = { since: 'keys.created_at' };
const RECENT = { since: 'keys.state_since', withinMs: IN_USE_MS };

/** The searches across all keyrings. */
export const FLAGGED = {
  staged: (inquiry: Inquiry) => search(inquiry, { ...MADE, where: "state = 'staged'" }),
  unplanned: (inquiry: Inquiry) =>
    search(inquiry, {
      ...MADE,
      withinMs: IN_USE_MS,
      evidence: 'last_used_at',
      evenIfUnused: true,
      where: "state = 'staged' AND damaged_at IS NULL AND version IS DISTINCT FROM planned_version",
    }),
  blocking: (inquiry: Inquiry) =>
    search(inquiry, {
      ...MADE,
      where: `blocked IS NOT NULL
        AND CASE WHEN planned_version IS NULL THEN state = 'primary' ELSE version = planned_version AND state = 'staged' END`,
    }),
  damaged: (inquiry: Inquiry) =>
    search(inquiry, {
      since: 'damaged_at',
      where: "damaged_at IS NOT NULL AND state <> 'destroyed'",
      first: "state <> 'disabled'",
    }),
  leakedButEnabled: (inquiry: Inquiry) =>
    search(inquiry, {
      since: 'keys.state_since',
      where: "leaked AND state IN ('primary', 'retiring') AND (retire_at IS NULL OR retire_at > $1)",
    }),
  // No outage goes unnoticed for a week, so by then the other side must know the secret after all.
  notShared: (inquiry: Inquiry, kinds: string[]) =>
    search(inquiry, {
      since: 'keys.state_since',
      withinMs: 7 * 86_400_000,
      where: `kind = ANY('{${kinds.join()}}') AND state = 'primary' AND origin = 'generated' AND keys.state_since > $2 AND NOT ${CONFIRMED}
        AND EXISTS (SELECT FROM keys AS other WHERE other.owner_id = owners.id AND other.version < keys.version AND other.origin = 'imported')`,
    }),
  oldPrimaries: (inquiry: Inquiry) =>
    search(inquiry, {
      ...MADE,
      where: "state = 'primary' AND keys.created_at <= $2",
      withinMs: inquiry.oldAfterDays * 86_400_000,
    }),
  retiringInUse: (inquiry: Inquiry) =>
    search(inquiry, {
      ...RECENT,
      where: "state = 'retiring' AND (retire_at IS NULL OR (retire_at > $1 AND needed_until IS NULL))",
      evidence: 'last_used_at',
    }),
  refusedOnDisabled: (inquiry: Inquiry) =>
    search(inquiry, {
      ...RECENT,
      where: "(state = 'disabled' OR retire_at <= $1)",
      evidence: 'last_refused_at',
    }),
} satisfies Record<string, (inquiry: Inquiry, kinds: string[]) => Promise<FlaggedKey[]>>;

export function groupOf(keys: FlaggedKey[]): FlaggedKeys {
  const items = keys.map(({ kind, name, version, since, callers }) => ({
    kind,
    name,
    version,
    since: since.toISOString(),
    callers,
  }));
  return { total: keys[0]?.total ?? 0, items };
}
