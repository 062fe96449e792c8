import { SHARED_REFUSALS } from '../../formats/verifiers/verdict.js';

/** The kinds that the service was built with. */
export class Kinds {
  readonly names: readonly string[];
  /** Their own tables */
  readonly tables: readonly string[];
  readonly verifyCodes: ReadonlySet<string>;

  constructor(kinds: readonly { name: string; tables?: readonly string[]; refusals: object }[]) {
    this.names = kinds.map(({ name }) => name);
    this.tables = kinds.flatMap(({ tables = [] }) => tables);
    this.verifyCodes = new Set(
      [SHARED_REFUSALS, ...kinds.map(({ refusals }) => refusals)].flatMap(Object.keys),
    );
  }
}
