import { inScope } from '../../formats/scope.js';
import { passedOnAll, passedOnOwner, weight } from '../usage/recent-failures.js';
import { command, findingOf, type Finding, type Inquiry } from './inquiry.js';

/** A caller that fails on more owners than this, and as a whole, is the likelier cause. */
const FEW_OWNERS = 3;

const isFailing = (count: string): string => `(${count} >= 10 AND 4 * ${count} >= passed)`;

// $1 is now. The successes are those since the first failure of the last 15 minutes, and those before it, fading.
// An expired caller has a concern of its own. Only an admin sees a caller's concern, so others keep their owners'.
const FAILING = `
  WITH causes AS (
    SELECT * FROM recent_causes WHERE period > $1::timestamptz - interval '15 minutes'
      AND caller IN (SELECT name FROM callers WHERE expires_at IS NULL OR expires_at > $1)),
  marks AS (
    SELECT DISTINCT ON (owner_id, caller) owner_id, caller, period, first_at,
      passed_before * ${weight('first_at', '$1')} - passed_mark AS shift
    FROM recent_failures WHERE period > $1::timestamptz - interval '15 minutes' ORDER BY owner_id, caller, period),
  -- Each caller on each owner
  sums AS (
    SELECT owner_id, caller, sum(count) AS count, coalesce(sum(count) FILTER (WHERE blame = 'keys'), 0) AS on_keys
    FROM causes WHERE owner_id <> 0 GROUP BY 1, 2 HAVING sum(count) >= 10 AND max(last_at) > $1::timestamptz - interval '5 minutes'),
  pairs AS MATERIALIZED (SELECT *, ${passedOnOwner('marks')} + shift AS passed FROM sums JOIN marks USING (owner_id, caller)),
  judged AS (SELECT *, ${isFailing('on_keys')} AS by_keys FROM pairs),
  -- Each caller as a whole. The failures that its owners' concerns tell of are no second alarm.
  suspects AS (
    SELECT caller, period, first_at, shift, count FROM marks JOIN (
      SELECT caller, sum(count) AS count FROM causes GROUP BY 1
      HAVING sum(count) >= 10 AND max(last_at) > $1::timestamptz - interval '5 minutes') AS wholes USING (caller)
    WHERE $3 AND owner_id = 0),
  wholes AS (
    SELECT caller, first_at, count, coalesce(on_all.passed, 0) + shift AS passed, owners, coalesce(told, 0) AS told, at_fault
    FROM suspects LEFT JOIN (${passedOnAll('suspects', "$1::timestamptz - interval '15 minutes'")}) AS on_all USING (caller, period)
    LEFT JOIN (
      SELECT caller, count(*) FILTER (WHERE by_keys) AS owners, sum(on_keys) FILTER (WHERE by_keys) AS told,
        bool_or(${isFailing('(count - CASE WHEN by_keys THEN on_keys ELSE 0 END)')}) AS at_fault
      FROM judged GROUP BY 1) AS parts USING (caller)),
  -- Who gets a concern
  spread AS (SELECT caller FROM wholes WHERE owners > ${FEW_OWNERS} AND ${isFailing('count')}),
  on_owners AS (SELECT * FROM judged WHERE by_keys AND caller NOT IN (SELECT caller FROM spread)),
  broken AS (
    SELECT * FROM wholes WHERE at_fault OR ${isFailing('(count - told)')} OR caller IN (SELECT caller FROM spread)),
  -- Each failure belongs to one concern: its owner's, or else its caller's.
  assigned AS (
    SELECT CASE WHEN blame = 'keys' AND on_owners.caller IS NOT NULL THEN owner_id ELSE 0 END AS about, causes.*,
      causes.count * ${weight('last_at', '$1')} AS faded
    FROM causes LEFT JOIN on_owners USING (owner_id, caller)),
  concerns AS (
    SELECT about, caller, sum(count)::float8 AS count, count(DISTINCT owner_id) FILTER (WHERE owner_id <> 0)::int AS owners,
      (array_agg(code ORDER BY of_code DESC, code))[1] AS code, (array_agg(owner_id ORDER BY of_code DESC, code, faded DESC, owner_id))[1] AS worst
    FROM (SELECT *, sum(faded) OVER (PARTITION BY about, caller, code) AS of_code FROM assigned) AS weighed GROUP BY 1, 2)
  SELECT about <> 0 AS "ofOwner", kind || '/' || name AS owner, kind, name, caller, count, owners, code, since, count(*) OVER ()::int AS total
  FROM concerns JOIN (
    SELECT owner_id AS about, caller, first_at AS since FROM on_owners
    UNION ALL SELECT 0, caller, first_at FROM broken) AS found USING (about, caller)
  LEFT JOIN owners ON id = worst WHERE about = 0 OR ${inScope('$2')}
  ORDER BY count DESC, owner, caller LIMIT $4`;

interface Failing {
  /** Otherwise it is the caller's concern */
  ofOwner: boolean;
  /** Where most calls failed. Null, like the next two, if it is not registered. */
  owner: string | null;
  kind: string;
  name: string;
  caller: string;
  count: number;
  /** On how many registered owners */
  owners: number;
  code: string;
  since: Date;
  total: number;
}

function whereOf({ ofOwner, owner, owners }: Failing): string {
  if (ofOwner) return '';
  if (owner === null) return ' on owners that are not registered';
  return owners > 1 ? ` on ${owners.toLocaleString('en')} owners` : ` on ${owner}`;
}

function remedyFor({ ofOwner, owner, kind, name, caller, code }: Failing): string {
  const listed = `${command(`failures --caller ${caller}`)} lists them.`;
  if (code === 'unauthorized')
    return `It uses an API key that has been replaced. Deploy its newest one. If the old one had leaked, these may be the intruder's calls.`;
  if (code === 'forbidden')
    return `${listed} If it should be allowed, add the grant with ${command(`caller update ${caller} --add-grant`)}.`;
  if (code === 'rate_limited')
    return `Slow it down, or raise its limit with ${command(`caller update ${caller} --rate-per-second`)}.`;
  if (owner === null) return `${listed} Correct the name in that service, or register the owner.`;
  const hint =
    ofOwner && code === 'bad_signature'
      ? ` The usual one is a wrong secret. If the signer has moved to a new one, import it with ${command(`key add ${owner} --secret-stdin`)}.`
      : '';
  return code === 'invalid_request'
    ? `${listed} The answers that it gets name the field.`
    : `${listed} Keyloft keeps no tokens, so get one from that service. ${command(`${kind} explain ${name}`)} looks for the cause, and --help shows what it takes.${hint}`;
}

/** At least ten recent calls failed, and at least a fifth: a caller's on one owner, or on all. */
export async function failingCallers({ sql, now, scopes, limit }: Inquiry): Promise<Finding> {
  const rows = await sql.query<Failing[]>(FAILING, [now, scopes.owners, scopes.admin, limit]);
  return findingOf('failing', rows, (row) => ({
    severity: 'urgent',
    target: row.ofOwner ? row.owner : `callers/${row.caller}`,
    caller: row.caller,
    detail: `${row.count.toLocaleString('en')} recent calls by ${row.caller}${whereOf(row)} failed, mostly as ${row.code}.`,
    remedy: remedyFor(row),
  }));
}
