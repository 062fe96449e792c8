/** Up to this length, searching the text is about as quick as a Map, and takes a third of the memory. */
const MAX_PACKED_LENGTH = 4096;

/** How a kind's rows are kept. */
export interface ChildFormat<Value> {
  parse(text: string): Value;
  /** True if parsing costs too much to do on each use. */
  keepParsed: boolean;
}

/**
 * One owner's rows. They start as one text, with "\n<key>\t<value>" for each row, and become a Map only if they are
 * many or their format asks for it.
 */
export class ChildSet<Value> {
  private rows: string | Map<string, Value> = '';

  constructor(private readonly format: ChildFormat<Value>) {}

  get(key: string): Value | undefined {
    const rows = this.format.keepParsed ? this.unpack() : this.rows;
    if (typeof rows !== 'string') return rows.get(key);
    const span = spanOf(rows, key);
    return span && this.format.parse(rows.slice(span.start + key.length + 2, span.end));
  }

  /** Adds rows, in packed form, whose keys are not here yet. */
  add(packed: string): void {
    if (typeof this.rows === 'string' && this.rows.length + packed.length <= MAX_PACKED_LENGTH)
      this.rows += packed;
    else this.unpackInto(this.unpack(), packed);
  }

  delete(key: string): void {
    if (typeof this.rows !== 'string') {
      this.rows.delete(key);
      return;
    }
    const span = spanOf(this.rows, key);
    if (span) this.rows = this.rows.slice(0, span.start) + this.rows.slice(span.end);
  }

  private unpack(): Map<string, Value> {
    if (typeof this.rows === 'string') this.rows = this.unpackInto(new Map(), this.rows);
    return this.rows;
  }

  private unpackInto(rows: Map<string, Value>, packed: string): Map<string, Value> {
    for (const row of packed.split('\n').slice(1)) {
      const tab = row.indexOf('\t');
      rows.set(row.slice(0, tab), this.format.parse(row.slice(tab + 1)));
    }
    return rows;
  }
}

function spanOf(packed: string, key: string): { start: number; end: number } | undefined {
  // A key from a request could otherwise match across two rows.
  const start = key.includes('\t') ? -1 : packed.indexOf(`\n${key}\t`);
  if (start < 0) return undefined;
  const end = packed.indexOf('\n', start + 1);
  return { start, end: end < 0 ? packed.length : end };
}
