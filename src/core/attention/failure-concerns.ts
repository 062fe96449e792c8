import { inScopes } from '../owners/scopes.js';
import { command, findingOf, type Finding, type Inquiry } from './inquiry.js';

// Counts are kept by the hour, so each weighs less the longer ago it last grew. Once a caller's successes stop, they
// fade within minutes, however many there were. $1 is now.
const weight = (last: string): string =>
  `exp(-least(greatest(extract(epoch FROM $1 - ${last}), 0) / 120, 50)::float8)`;
const RECENT = "hour > 'epoch' AND hour > $1::timestamptz - interval '2 hours'";
const PASSED = `SELECT coalesce(sum((signed + verified) * ${weight('last_used_at')}), 0) FROM usage WHERE ${RECENT} AND caller = failed.caller`;

// An expired caller has a concern of its own.
const FAILING = `
  WITH failed AS (
    SELECT owner_id, caller, sum(count)::float8 AS count, sum(count * ${weight('last_at')}) AS weight, min(first_at) AS since,
      (array_agg(code ORDER BY count * ${weight('last_at')} DESC))[1] AS code
    FROM failures WHERE ${RECENT} AND caller IN (SELECT name FROM callers WHERE expires_at IS NULL OR expires_at > $1)
    GROUP BY 1, 2 HAVING sum(count) >= 10 AND max(last_at) > $1::timestamptz - interval '5 minutes')
  SELECT kind || '/' || name AS owner, kind, name, caller, count, code, since, count(*) OVER ()::int AS total
  FROM failed LEFT JOIN owners ON id = owner_id
  WHERE CASE WHEN id IS NULL THEN $3 ELSE ${inScopes('$2')} END
    AND 4.001 * weight >= CASE WHEN id IS NULL THEN (${PASSED}) ELSE (${PASSED} AND owner_id = failed.owner_id) END
  ORDER BY count DESC, owner, caller LIMIT $4`;

interface Failing {
  /** Null, like the next two, if it is not registered */
  owner: string | null;
  kind: string;
  name: string;
  caller: string;
  count: number;
  code: string;
  since: Date;
  total: number;
}

function remedyFor({ owner, kind, name, caller, code }: Failing): string {
  const listed = `${command(`failures --caller ${caller}`)} lists them.`;
  if (code === 'unauthorized')
    return `It uses an API key whose grace has ended. Deploy its newest one, or make another with ${command(`caller rotate ${caller} --grace 1h`)}.`;
  if (code === 'forbidden')
    return `${listed} If it should be allowed, add the grant with ${command(`caller update ${caller} --add-grant`)}.`;
  if (code === 'rate_limited')
    return `Slow it down, or raise its limit with ${command(`caller update ${caller} --rate-per-second`)}.`;
  if (owner === null) return `${listed} Correct the name in that service, or register the owner.`;
  const hint = code === 'bad_signature' ? ' The usual one is a wrong secret.' : '';
  return code === 'invalid_request'
    ? `${listed} The answers that it gets name the field.`
    : `${listed} Give one of its tokens to ${command(`${kind} explain ${name}`)}, which looks for the cause.${hint}`;
}

/** Callers of which at least ten recent calls on an owner failed, and at least a fifth. */
export async function failingCallers({ sql, now, scopes, limit }: Inquiry): Promise<Finding> {
  const rows = await sql.query<Failing[]>(FAILING, [now, scopes.owners, scopes.admin, limit]);
  return findingOf('failing', rows, (row) => ({
    severity: 'urgent',
    target: row.owner ?? `callers/${row.caller}`,
    caller: row.caller,
    detail: `${row.count.toLocaleString('en')} recent calls by ${row.caller}${row.owner === null ? ' on owners that are not registered' : ''} failed, mostly as ${row.code}.`,
    remedy: remedyFor(row),
  }));
}
