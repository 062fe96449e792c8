import type { CallerAccess } from './caller.entity.js';
import { Rights, type Grant } from './grants.js';

/** A caller as a node holds it in memory. */
export class Caller {
  readonly name: string;
  readonly grants: Grant[];
  readonly rights: Rights;

  constructor(row: CallerAccess) {
    this.name = row.name;
    this.grants = row.grants;
    this.rights = new Rights(row.grants);
  }
}
