/** A set of owners, from the `on` of some grants. `has` matches it in memory, and `inScope` in SQL. */
export class Scope {
  /** Every owner, and also what belongs to none */
  readonly everything: boolean;
  /** Names, or `*` */
  private readonly byKind = new Map<string, Set<string>>();

  constructor(patterns: readonly string[]) {
    this.everything = patterns.includes('*');
    for (const pattern of patterns) {
      const [kind = '', name] = pattern.split('/');
      if (name !== undefined) this.byKind.set(kind, (this.byKind.get(kind) ?? new Set<string>()).add(name));
    }
  }

  has(kind: string, name: string): boolean {
    if (this.everything) return true;
    const names = this.byKind.get(kind);
    return names !== undefined && (names.has('*') || names.has(name));
  }

  /** Of this kind, or else of any */
  hasSome(kind?: string): boolean {
    return this.everything || (kind === undefined ? this.byKind.size > 0 : this.byKind.has(kind));
  }

  /** The owners of a kind that it names one by one. */
  named(kind: string): string[] {
    return [...(this.byKind.get(kind) ?? [])].filter((name) => name !== '*');
  }

  /** The value for the parameter of `inScope`. The bare names in it let Postgres use its index of owners. */
  toSql(kinds: readonly string[]): string[] {
    return kinds.flatMap((kind) =>
      this.has(kind, '*') ? [`${kind}/*`] : this.named(kind).flatMap((name) => [name, `${kind}/${name}`]),
    );
  }
}

/** SQL over `owners` for those in a scope. A query of one kind passes that kind's parameter, and so gets the index. */
export const inScope = (parameter: string, kind = 'kind'): string =>
  `(${kind} || '/*' = ANY(${parameter}) OR (name = ANY(${parameter}) AND ${kind} || '/' || name = ANY(${parameter})))`;
