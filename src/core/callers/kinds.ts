/** The kinds that the service was built with. */
export class Kinds {
  readonly names: readonly string[];
  /** Their own tables */
  readonly tables: readonly string[];

  constructor(kinds: readonly { name: string; tables?: readonly string[] }[]) {
    this.names = kinds.map(({ name }) => name);
    this.tables = kinds.flatMap(({ tables = [] }) => tables);
  }
}
