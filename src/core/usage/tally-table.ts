export type Use = 'signed' | 'verified' | 'refused';

/** One key's figures for one caller and hour. Times are in milliseconds, and 0 means never. */
export interface Tally {
  version: number;
  caller: string;
  /** Hours since 1970 */
  hour: number;
  signed: number;
  verified: number;
  refused: number;
  lastUsedAt: number;
  lastRefusedAt: number;
}

/** Bounds the memory of a node whose database is away. */
const MAX_TALLIES = 250_000;
const BUCKETS = 2 ** 17;

/** A row's numbers. `next` is the row before it in its bucket; rows count from 1. */
const COLUMN = {
  next: 0,
  owner: 1,
  version: 2,
  hour: 3,
  signed: 4,
  verified: 5,
  refused: 6,
  lastUsedAt: 7,
  lastRefusedAt: 8,
} as const;
const WIDTH = 9;

/**
 * Tallies in a hash table of typed arrays. As objects they would live just long enough to reach the old heap, and with
 * many owners in use that garbage doubles a node's memory.
 */
export class TallyTable {
  private readonly buckets = new Int32Array(BUCKETS);
  private readonly numbers = new Float64Array((MAX_TALLIES + 1) * WIDTH);
  private readonly callers = [''];
  private rows = 0;

  /** False if the table has no room for this use. */
  add(
    owner: number,
    version: number,
    caller: string,
    hour: number,
    use: Use,
    now: number,
    times = 1,
  ): boolean {
    const row = this.find(owner, version, caller, hour) || this.insert(owner, version, caller, hour);
    if (row === 0) return false;
    const [count, time] = [COLUMN[use], use === 'refused' ? COLUMN.lastRefusedAt : COLUMN.lastUsedAt];
    this.numbers[row * WIDTH + count] = this.at(row, count) + times;
    this.numbers[row * WIDTH + time] = Math.max(this.at(row, time), now);
    return true;
  }

  /** In ascending order */
  owners(): Int32Array {
    const owners = new Int32Array(this.rows).map((_, index) => this.at(index + 1, COLUMN.owner)).sort();
    return owners.filter((owner, index) => owner !== owners[index - 1]);
  }

  of(owner: number): Tally[] {
    const tallies: Tally[] = [];
    for (let row = this.first(owner); row !== 0; row = this.at(row, COLUMN.next)) {
      if (this.at(row, COLUMN.owner) !== owner) continue;
      tallies.push({
        version: this.at(row, COLUMN.version),
        caller: this.callers[row] ?? '',
        hour: this.at(row, COLUMN.hour),
        signed: this.at(row, COLUMN.signed),
        verified: this.at(row, COLUMN.verified),
        refused: this.at(row, COLUMN.refused),
        lastUsedAt: this.at(row, COLUMN.lastUsedAt),
        lastRefusedAt: this.at(row, COLUMN.lastRefusedAt),
      });
    }
    return tallies;
  }

  clear(): void {
    this.buckets.fill(0);
    this.numbers.fill(0, 0, (this.rows + 1) * WIDTH);
    this.rows = 0;
  }

  private find(owner: number, version: number, caller: string, hour: number): number {
    for (let row = this.first(owner); row !== 0; row = this.at(row, COLUMN.next)) {
      const sameKey = this.at(row, COLUMN.owner) === owner && this.at(row, COLUMN.version) === version;
      if (sameKey && this.at(row, COLUMN.hour) === hour && this.callers[row] === caller) return row;
    }
    return 0;
  }

  private insert(owner: number, version: number, caller: string, hour: number): number {
    if (this.rows === MAX_TALLIES) return 0;
    const row = ++this.rows;
    this.numbers[row * WIDTH + COLUMN.next] = this.first(owner);
    this.numbers[row * WIDTH + COLUMN.owner] = owner;
    this.numbers[row * WIDTH + COLUMN.version] = version;
    this.numbers[row * WIDTH + COLUMN.hour] = hour;
    this.callers[row] = caller;
    this.buckets[owner % BUCKETS] = row;
    return row;
  }

  private first(owner: number): number {
    return this.buckets[owner % BUCKETS] ?? 0;
  }

  private at(row: number, column: number): number {
    return this.numbers[row * WIDTH + column] ?? 0;
  }
}
