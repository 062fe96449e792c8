import { isUtf8 } from 'node:buffer';
import type { Schemas } from '../../client/index.js';
import { Secret } from '../../formats/secret.js';
import { writeSecurityXml } from '../../formats/security-xml.js';
import { InputError } from '../../presentation/input-error.js';

type HeldKey = Schemas['HeldKey'];

/** A format of secrets, asked of an owner that has key pairs. No later key can mend that. */
export class WrongFormat extends InputError {}

function secretOf({ secret, secretEncoding }: HeldKey): Secret {
  if (secret === undefined)
    throw new WrongFormat(
      'Its keys are key pairs, of which a holder gets the public half. Use --format json.',
    );
  return Secret.from(Buffer.from(secret, secretEncoding));
}

function lineOf(key: HeldKey): string {
  const bytes = secretOf(key).expose();
  if (isUtf8(bytes) && !/(?!\t)[\p{Cc}\p{Zl}\p{Zp}]/u.test(bytes.toString())) return `${bytes.toString()}\n`;
  throw new Error(
    `Key ${key.version} holds a line break, a control character or bytes that are not text, so it does not fit on a line. Use --format json.`,
  );
}

interface FileFormat {
  verifies: boolean;
  /** Whether its reader signs, even without `--signs` */
  signs: boolean;
  /** The primary comes first. */
  write(keys: readonly HeldKey[], owner: string): string | Buffer;
}

export const FILE_FORMATS = {
  'security-xml': {
    verifies: true,
    signs: true,
    write: (keys) =>
      writeSecurityXml(
        // In the export's order: the primary, and then the oldest first.
        [...keys.slice(0, 1), ...keys.slice(1).sort((a, b) => a.version - b.version)].map((key) => ({
          version: key.version,
          secret: secretOf(key),
        })),
        (detail) => new Error(detail),
      ),
  },
  lines: { verifies: true, signs: false, write: (keys) => keys.map(lineOf).join('') },
  json: {
    verifies: true,
    signs: false,
    write(keys, owner) {
      const shown = keys.map(({ version, state, retireAt, kid, secret, secretEncoding, publicKey }) => ({
        ...{ version, state, retireAt, kid },
        ...{ secret, secretEncoding, publicKey },
      }));
      return `${JSON.stringify({ owner, keys: shown }, null, 2)}\n`;
    },
  },
  // No newline follows, since most readers of such a file would take it for a part of the secret.
  primary: {
    verifies: false,
    signs: true,
    write: (keys) => Buffer.concat(keys.slice(0, 1).map((key) => secretOf(key).expose())),
  },
} satisfies Record<string, FileFormat>;

export type FormatName = keyof typeof FILE_FORMATS;
