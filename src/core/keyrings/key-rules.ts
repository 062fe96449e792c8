import { Secret } from '../../formats/secret.js';
import { Warning } from '../../platform/http/schemas.js';
import { OwnerRow } from '../owners/owner.entity.js';
import type { SecretEncoding, SecretFields, ShownSecret } from './secret-input.js';
import type { Timetable } from './timetable.js';

/** How a kind's keys are made, imported and shown. The keyring seals whatever bytes these give. */
export interface KeyMaterial {
  /** Never called under the change lock, so it may be slow. */
  generate(fields: Pick<SecretFields, 'kid'>): Promise<Secret>;
  /** Throws a 400 that names the cause, and holds nothing of the input. */
  import(fields: SecretFields & { secret: string }): { secret: Secret; warnings: Warning[] };
  /** What the answer shows of a key that was just generated */
  showNew(secret: Secret, encoding: SecretEncoding | undefined): SecretFields;
  reveal(secret: Secret, encoding: SecretEncoding | undefined): ShownSecret;
  /** The bytes by which two keys are the same, if not all of them */
  identity?(secret: Secret): Buffer;
  /** The id by which tokens name the key */
  kid?(secret: Secret): string | undefined;
}

/** What a kind says about one owner's keys. */
export interface KeyRules {
  material: KeyMaterial;
  /** For keys that verifiers fetch and keep. Without it, a rotation waits for a person, and goes by usage. */
  timetable?: Timetable;
  /** True if the other side may issue the secret, and would then know none that Keyloft generates. */
  issuedElsewhere?: boolean;
  /** True if each retiring key adds a signature, so that receivers can move after the promotion. */
  coSigning?: boolean;
  /** What to say about steps that suit the format badly */
  onGenerated?: Warning;
  onGrace?: Warning;
}

interface KindOfKeys {
  name: string;
  importOnly?: boolean;
  keyRules(settings: object): KeyRules;
}

/** For work that meets owners of every kind. */
export class KeyRulesByKind {
  constructor(private readonly kinds: readonly KindOfKeys[]) {}

  /** The kinds whose secrets only the other side can make */
  get importOnly(): string[] {
    return this.kinds.filter(({ importOnly }) => importOnly).map(({ name }) => name);
  }

  of({ kind, settings }: Pick<OwnerRow, 'kind' | 'settings'>): KeyRules {
    const found = this.kinds.find(({ name }) => name === kind);
    if (!found) throw new Error(`This Keyloft knows no kind ${kind}.`);
    return found.keyRules(settings);
  }
}
