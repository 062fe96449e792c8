import type { Change } from '../../audit/change.js';
import { invalid } from '../../errors/keyloft-error.js';
import type { Secret } from '../../formats/secret.js';
import { NAME } from '../../http/fields.js';
import { warned, type Warning } from '../../http/schemas.js';
import { KeyringEditor } from '../../keyrings/keyring-editor.js';
import { OwnerRow } from '../../keyrings/owner.entity.js';
import { importWarnings } from '../../keyrings/secret-input.js';
import { insertOwner } from '../../owners/owners.service.js';
import { APPLICATIONS } from '../application-kind.js';
import type { Imported } from './import.dto.js';

/** Adds the secrets that the application lacks, and registers it if need be. No key changes its state. */
export async function importKeys(change: Change, name: string, secrets: Secret[]): Promise<Imported> {
  if (!NAME.pattern.test(name)) throw invalid(`The application's name must be ${NAME.says}.`);
  const ref = { kind: APPLICATIONS.name, name };
  const existing = await change.db.findOneBy(OwnerRow, ref);
  const owner = existing ?? (await insertOwner(change, ref, APPLICATIONS.settingsOf({ name })));
  const keys = { added: [] as number[], unchanged: 0, skipped: 0 };
  const warnings: Warning[] = [];
  await KeyringEditor.edit(change, owner, async (keyring) => {
    for (const [index, secret] of secrets.entries()) {
      const warn = ({ code, detail }: Warning): unknown =>
        warnings.push({ code, detail: `<secret-key> number ${index + 1}: ${detail}` });
      const holder = keyring.holderOf(secret);
      if (!holder) {
        keys.added.push((await keyring.add(secret, 'imported')).version);
        importWarnings(secret.expose()).forEach(warn);
      } else if (holder.state === 'destroyed') {
        keys.skipped++;
        warn({
          code: 'destroyed_secret',
          detail: `This was key ${holder.version}, which was destroyed. It was skipped.`,
        });
      } else {
        keys.unchanged++;
        if (holder.state === 'disabled')
          warn({ code: 'key_disabled', detail: `This is key ${holder.version}, which stays disabled.` });
      }
    }
  });
  return {
    file: 'security.xml',
    changed: keys.added.length > 0,
    created: !existing,
    keys,
    ...warned(warnings),
  };
}
