import { CLOCK_SKEW_MS } from '../../formats/token-limits.js';
import { DOUBT_MS } from '../../platform/cluster/clock-gap.js';
import { MAX_SKEW_SECONDS } from '../../platform/cluster/key-clock.js';
import { listNodes } from '../../platform/cluster/node-list.js';
import { NodeView } from '../../platform/cluster/nodes.dto.js';
import { command, findingOf, roughDuration, type Finding, type Inquiry } from './inquiry.js';

interface Skewed {
  /** Null for Postgres's own clock */
  id: string | null;
  node: string;
  seconds: number;
  since: Date;
  total: number;
}

const SKEWED = `SELECT *, count(*) OVER ()::int AS total FROM (
    SELECT id::text, hostname || ' (' || url || ')' AS node, clock_skew_seconds AS seconds, least(started_at, now()) AS since
    FROM nodes WHERE stale_at > now() AND abs(clock_skew_seconds) > ${MAX_SKEW_SECONDS}
    UNION ALL SELECT NULL, '', gap_ms / 1000, to_timestamp(gap_since / 1000) FROM clock WHERE jumped) AS clocks
  ORDER BY id IS NULL DESC, abs(seconds) DESC LIMIT $1`;

async function skewedClocks({ sql, limit }: Inquiry): Promise<Finding> {
  return findingOf('clock_skew', await sql.query<Skewed[]>(SKEWED, [limit]), ({ id, node, seconds }) => {
    const severity = Math.abs(seconds) * 1000 > CLOCK_SKEW_MS ? 'urgent' : 'soon';
    if (id === null) {
      return {
        severity,
        target: null,
        detail: `Postgres's clock has jumped ${seconds > 0 ? 'ahead' : 'back'} by ${roughDuration(seconds)}.`,
        remedy: `If the new time is wrong, set it right now ("timedatectl" on its machine). ${DOUBT_MS / 60_000} minutes after the jump, policies will go by it.`,
      };
    }
    return {
      severity,
      target: `nodes/${id}`,
      detail: `The clock of ${node} is ${roughDuration(seconds)} ${seconds > 0 ? 'ahead of' : 'behind'} Postgres's. It dates and checks tokens by its own.`,
      remedy: `Set the wrong clock right ("timedatectl" on each machine). ${command('node list')} shows every node's skew.`,
    };
  });
}

interface Expiring {
  id: string;
  node: string;
  /** Negative once it has expired */
  seconds: number;
  urgent: boolean;
  since: Date;
  total: number;
}

// Renewal is usually due with a third of the lifetime left, so a short-lived certificate is no concern before a sixth.
const EXPIRING = `SELECT *, count(*) OVER ()::int AS total FROM (
    SELECT id::text, hostname || ' (' || url || ')' AS node, extract(epoch FROM certificate_until - now())::float8 AS seconds,
      certificate_until - least(interval '336 hours', (certificate_until - certificate_from) / 6) AS since,
      certificate_until - least(interval '48 hours', (certificate_until - certificate_from) / 24) <= now() AS urgent
    FROM nodes WHERE stale_at > now()) AS certificates
  WHERE since <= now() ORDER BY seconds, id LIMIT $1`;

async function expiringCertificates({ sql, limit }: Inquiry): Promise<Finding> {
  const rows = await sql.query<Expiring[]>(EXPIRING, [limit]);
  return findingOf('certificate_expiring', rows, ({ id, node, seconds, urgent }) => ({
    severity: urgent ? 'urgent' : 'soon',
    target: `nodes/${id}`,
    detail: `The TLS certificate of ${node} ${seconds > 0 ? `expires in ${roughDuration(seconds)}` : `expired ${roughDuration(seconds)} ago, so clients refuse it`}.`,
    remedy:
      'Renew the files that KEYLOFT_TLS_CERT_FILE and KEYLOFT_TLS_KEY_FILE name. The node needs no restart. If they are renewed already, its log says why it does not serve them.',
  }));
}

/** A node that was replaced rather than restarted stays in the list, and should not go on raising the alarm. */
const URGENT_MS = 15 * 60_000;

async function nodesBehind({ sql, now, limit }: Inquiry): Promise<Finding[]> {
  const { items } = await listNodes(sql, undefined, { limit: 1000 });
  const inState = (wanted: NodeView['state']): (NodeView & { since: Date; total: number })[] =>
    items
      .filter(({ state }) => state === wanted)
      .map((node, _index, all) => ({ ...node, since: new Date(node.seenAt), total: all.length }))
      .slice(0, limit);
  return [
    findingOf('node_stale', inState('stale'), ({ id, hostname, url, since }) => ({
      severity: now.getTime() - since.getTime() < URGENT_MS ? 'urgent' : 'soon',
      target: `nodes/${id}`,
      detail: `${hostname} (${url}) is dead, or cut off from Postgres and serving nothing.`,
      remedy: `Read its log, and start it again. If it is gone for good, it leaves ${command('node list')} after an hour.`,
    })),
    findingOf('node_lagging', inState('lagging'), ({ id, hostname, url }) => ({
      severity: 'soon',
      target: `nodes/${id}`,
      detail: `${hostname} (${url}) is silent or behind, and may go by old keys and grants until its staleness bound.`,
      remedy: `Check its connection to Postgres. ${command('node list')} shows how far behind it is.`,
    })),
  ];
}

export async function nodeFindings(inquiry: Inquiry): Promise<Finding[]> {
  return [await skewedClocks(inquiry), await expiringCertificates(inquiry), ...(await nodesBehind(inquiry))];
}
