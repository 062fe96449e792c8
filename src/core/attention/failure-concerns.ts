import { inScopes } from '../owners/scopes.js';
import { passed, weight } from '../usage/recent-failures.js';
import { command, findingOf, type Finding, type Inquiry } from './inquiry.js';

// $1 is now. The successes are those since the first failure of the last 15 minutes, and those before it, fading.
// An expired caller has a concern of its own.
const FAILING = `
  WITH failed AS (
    SELECT DISTINCT ON (owner_id, caller) owner_id, caller, period, first_at, passed_mark, passed_before,
      (sum(count) OVER pair)::float8 AS count, max(last_at) OVER pair AS last_at
    FROM recent_failures WHERE period > $1::timestamptz - interval '15 minutes'
      AND caller IN (SELECT name FROM callers WHERE expires_at IS NULL OR expires_at > $1)
    WINDOW pair AS (PARTITION BY owner_id, caller) ORDER BY owner_id, caller, period)
  SELECT kind || '/' || name AS owner, kind, name, caller, count, first_at AS since, count(*) OVER ()::int AS total,
    (SELECT code FROM failures WHERE (owner_id, caller) = (failed.owner_id, failed.caller)
     ORDER BY count * ${weight('failures.last_at', '$1')} DESC LIMIT 1) AS code
  FROM failed LEFT JOIN owners ON id = owner_id
  WHERE count >= 10 AND last_at > $1::timestamptz - interval '5 minutes' AND CASE WHEN id IS NULL THEN $3 ELSE ${inScopes('$2')} END
    AND 4 * count >= ${passed('failed')} - passed_mark + passed_before * ${weight('first_at', '$1')}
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
    return `It uses an API key that has been replaced. Deploy its newest one. If the old one had leaked, these may be the intruder's calls.`;
  if (code === 'forbidden')
    return `${listed} If it should be allowed, add the grant with ${command(`caller update ${caller} --add-grant`)}.`;
  if (code === 'rate_limited')
    return `Slow it down, or raise its limit with ${command(`caller update ${caller} --rate-per-second`)}.`;
  if (owner === null) return `${listed} Correct the name in that service, or register the owner.`;
  const hint =
    code === 'bad_signature'
      ? ` The usual one is a wrong secret. If the signer has moved to a new one, import it with ${command(`key add ${owner} --secret-stdin`)}.`
      : '';
  return code === 'invalid_request'
    ? `${listed} The answers that it gets name the field.`
    : `${listed} Keyloft keeps no tokens, so get one from that service. ${command(`${kind} explain ${name}`)} looks for the cause, and --help shows what it takes.${hint}`;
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
