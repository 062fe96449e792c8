import type { Warning } from '../../platform/http/schemas.js';
import type { OwnerRow } from '../owners/owner.entity.js';

/** What a kind says about its keys. */
export interface KeyRules<Settings = object> {
  /** True if the other side may issue the secret, and would then know none that Keyloft generates. */
  issuedElsewhere?(settings: Settings): boolean;
  /** What to say about steps that suit the format badly */
  onGenerated?: Warning;
  onGrace?: Warning;
}

/** For work that meets owners of every kind. */
export class KeyRulesByKind {
  constructor(private readonly kinds: readonly { name: string; keys: KeyRules }[]) {}

  of({ kind }: Pick<OwnerRow, 'kind'>): KeyRules {
    const found = this.kinds.find(({ name }) => name === kind);
    if (!found) throw new Error(`This Keyloft knows no kind ${kind}.`);
    return found.keys;
  }
}
