/** Up to this length, searching the text is about as quick as a Map, and takes a third of the memory. */
const MAX_PACKED_LENGTH = 4096;

/** How a kind's rows are kept. */
export interface ChildFormat<Value> {
  parse(text: string): Value;
  /** True if parsing costs too much to do on each use. */
  keepParsed: boolean;
}

/** One owner's rows. They start as one text, with "\n<key>\t<value>" for each row, and become a Map if they are many. */
export class ChildSet<Value> {
  private rows: string | Map<string, string> = '';
  /** Filled as rows are used, so that a large import holds nobody up. */
  private parsed: Map<string, Value> | undefined;

  private lengths: number[] | undefined;

  constructor(private readonly format: ChildFormat<Value>) {}

  get(key: string): Value | undefined {
    const known = this.parsed?.get(key);
    if (known !== undefined) return known;
    const text = this.textOf(key);
    if (text === undefined) return undefined;
    const value = this.format.parse(text);
    if (this.format.keepParsed) (this.parsed ??= new Map()).set(key, value);
    return value;
  }

  /** The lengths that its keys have. It is worked out when it is first asked for after a change. */
  get keyLengths(): number[] {
    if (this.lengths) return this.lengths;
    const rows = typeof this.rows === 'string' ? unpackInto(new Map(), this.rows) : this.rows;
    return (this.lengths = [...new Set(Array.from(rows.keys(), ({ length }) => length))]);
  }

  has(key: string): boolean {
    return this.textOf(key) !== undefined;
  }

  /** Adds rows, in packed form, whose keys are not here yet. */
  add(packed: string): void {
    this.lengths = undefined;
    if (typeof this.rows !== 'string') unpackInto(this.rows, packed);
    else if (this.rows.length + packed.length <= MAX_PACKED_LENGTH) this.rows += packed;
    else this.rows = unpackInto(new Map(), this.rows + packed);
  }

  delete(key: string): void {
    this.parsed?.delete(key);
    if (typeof this.rows !== 'string') {
      this.rows.delete(key);
      return;
    }
    const span = spanOf(this.rows, key);
    if (span) this.rows = this.rows.slice(0, span.start) + this.rows.slice(span.end);
  }

  private textOf(key: string): string | undefined {
    if (typeof this.rows !== 'string') return this.rows.get(key);
    const span = spanOf(this.rows, key);
    return span && this.rows.slice(span.start + key.length + 2, span.end);
  }
}

function unpackInto(rows: Map<string, string>, packed: string): Map<string, string> {
  for (const row of packed.split('\n').slice(1)) {
    const tab = row.indexOf('\t');
    rows.set(row.slice(0, tab), row.slice(tab + 1));
  }
  return rows;
}

function spanOf(packed: string, key: string): { start: number; end: number } | undefined {
  // A key from a request could otherwise match across two rows.
  const start = key.includes('\t') ? -1 : packed.indexOf(`\n${key}\t`);
  if (start < 0) return undefined;
  const end = packed.indexOf('\n', start + 1);
  return { start, end: end < 0 ? packed.length : end };
}
