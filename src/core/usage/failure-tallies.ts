/** Each part comes from a closed set or from what is registered, never from a request's text. */
interface Counted {
  /** 0 for an unknown owner */
  owner: number;
  /** Empty for an unknown API key */
  caller: string;
  code: string;
}

export interface Failure extends Counted {
  operation: string;
}

/** A failure that counts towards the concern `failing`. */
export interface Alarm extends Counted {
  /** `keys` if a token was checked against the owner's keys, `caller` if the request itself was at fault */
  blame: 'keys' | 'caller';
}

interface Count {
  hour: number;
  count: number;
  firstAt: number;
  lastAt: number;
}

/** Past this, failures are counted without their owner. */
const MAX_TALLIES = 10_000;

export class FailureTallies<T extends Failure | Alarm> {
  private readonly tallies = new Map<string, T & Count>();

  get size(): number {
    return this.tallies.size;
  }

  /** False if there is no room even without the owner. */
  add(failure: T, hour: number, now: number, times = 1): boolean {
    const sort = 'blame' in failure ? failure.blame : failure.operation;
    const id = `${failure.owner} ${failure.caller} ${sort} ${failure.code} ${hour}`;
    const tally = this.tallies.get(id);
    if (tally) {
      tally.count += times;
      tally.lastAt = now;
      return true;
    }
    if (this.size >= MAX_TALLIES && failure.owner !== 0)
      return this.add({ ...failure, owner: 0 }, hour, now, times);
    if (this.size >= 2 * MAX_TALLIES) return false;
    this.tallies.set(id, { ...failure, hour, count: times, firstAt: now, lastAt: now });
    return true;
  }

  toJSON(): (T & Count)[] {
    return [...this.tallies.values()];
  }
}

export const FAILURES_KEPT_DAYS = 7;

/** SQL that adds the tallies in a JSON parameter to the table, if `condition` holds. */
export const addFailures = (parameter: string, condition: string): string => `
  INSERT INTO failures SELECT owner, caller, operation, code, to_timestamp(hour * 3600), count,
    to_timestamp("firstAt" / 1000), to_timestamp("lastAt" / 1000)
  FROM jsonb_to_recordset(${parameter}::jsonb)
    AS (owner int, caller text, operation text, code text, hour float8, count bigint, "firstAt" float8, "lastAt" float8)
  WHERE ${condition} ORDER BY 1, 2, 3, 4, 5
  ON CONFLICT (owner_id, caller, operation, code, hour) DO UPDATE SET count = failures.count + excluded.count,
    first_at = least(failures.first_at, excluded.first_at), last_at = greatest(failures.last_at, excluded.last_at)`;
