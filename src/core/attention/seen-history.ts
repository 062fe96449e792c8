import type { Apply, Mirror, Snapshot } from '../../platform/cluster/mirror.js';
import type { Sql } from '../../platform/database/sql.js';

const REMEMBERED = 1000;

const LATEST = `
  SELECT seq::float8, encode(hash, 'hex') AS hash, at, caller, action, target, outcome, left((details - 'peer')::text, 300) AS details
  FROM audit WHERE seq >= $1 ORDER BY audit.seq DESC LIMIT ${REMEMBERED}`;

const HASHES = `SELECT encode(hash, 'hex') AS hash FROM audit WHERE seq = ANY($1)`;

export interface SeenEntry {
  seq: number;
  hash: string;
  at: Date;
  caller: string;
  action: string;
  target: string;
  outcome: string;
  /** The start of its JSON */
  details: string;
}

/** The latest audit entries that this node has seen, by which it can tell what a failover or a restore has lost. */
export class SeenHistory implements Mirror {
  private seen: SeenEntry[] = [];

  /** `all` means that the loss may reach further back than the node remembers. */
  constructor(private readonly onLoss: (lost: SeenEntry[], all: boolean) => void) {}

  load(snapshot: Snapshot): Promise<Apply> {
    return this.refresh(snapshot);
  }

  async refresh({ sql }: Snapshot): Promise<Apply> {
    const last = this.seen.at(-1);
    const later = await latest(sql, last?.seq ?? 0);
    // Each hash covers all entries before it.
    if (!last || later[0]?.hash === last.hash)
      return () => (this.seen = [...this.seen.slice(0, -1), ...later].slice(-REMEMBERED));
    const rows = await sql.query<{ hash: string }[]>(HASHES, [this.seen.map(({ seq }) => seq)]);
    const stored = new Set(rows.map(({ hash }) => hash));
    const lost = this.seen.filter(({ hash }) => !stored.has(hash));
    const afresh = await latest(sql, 0);
    return () => {
      this.seen = afresh;
      if (lost.length > 0) this.onLoss(lost, lost.length === REMEMBERED);
    };
  }
}

async function latest(sql: Sql, from: number): Promise<SeenEntry[]> {
  return (await sql.query<SeenEntry[]>(LATEST, [from])).reverse();
}
