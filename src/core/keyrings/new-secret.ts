import { Secret } from '../../formats/secret.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import { Warning } from '../../platform/http/schemas.js';
import type { KeyRules } from './key-rules.js';
import type { KeyOrigin } from './key.entity.js';
import type { SecretFields } from './secret-input.js';

export interface NewSecret {
  secret: Secret;
  origin: KeyOrigin;
  /** What the response shows: nothing for an import */
  shown: SecretFields;
  warnings: Warning[];
}

/** The imported secret, or else a generated one. */
export async function newSecret(
  { material, onGenerated }: KeyRules,
  fields: SecretFields,
): Promise<NewSecret> {
  if (fields.kid !== undefined && !material.kid)
    throw invalid('kid must be left out: these tokens name no key.');
  if (fields.secret !== undefined)
    return { ...material.import({ ...fields, secret: fields.secret }), origin: 'imported', shown: {} };
  const secret = await material.generate(fields);
  const shown = material.showNew(secret, fields.secretEncoding);
  return { secret, origin: 'generated', shown, warnings: onGenerated ? [onGenerated] : [] };
}
