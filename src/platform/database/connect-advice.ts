import { codeOf, messageOf, SetupError } from '../errors/setup-error.js';
import { ENCODE_PASSWORD, type DatabaseUrl } from './database-url.js';
import { FAULTS, DatabaseFault, faultOf } from './faults.js';

const UNTRUSTED = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY)|CERT_UNTRUSTED/;

function advice(error: unknown, url: DatabaseUrl): string {
  const [code, message] = [codeOf(error) ?? '', messageOf(error)];
  if (error instanceof DatabaseFault) return message;
  if (url.cutPassword) return `It has an @ after the place of the host. ${ENCODE_PASSWORD}`;
  if (!url.hasPassword && /password/i.test(message))
    return 'Postgres asks for a password, and the URL has none. Write postgres://user:password@host:5432/database.';
  if (UNTRUSTED.test(code))
    return `Its certificate is from an authority that is not trusted (${code}). Add sslrootcert=/path/to/ca.pem, or write sslmode=no-verify to encrypt without a check, as psql's sslmode=require does.`;
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID')
    return 'Its certificate is for another host name. Use that name, or write uselibpqcompat=true&sslmode=verify-ca with your own sslrootcert to check the authority alone.';
  if (message.includes('does not support SSL'))
    return 'The server offers no TLS. Turn it on there, or write sslmode=disable.';
  if (/no encryption|SSL (is )?required/i.test(message))
    return `${message}. If the server wants TLS, add sslmode=verify-full.`;
  if (message.includes('unsupported startup parameter'))
    return `${message}. The pooler refuses it: take it out of the URL. For a schema, write schema=<name>.`;
  const fault = faultOf(error);
  return fault ? `${message}. ${FAULTS[fault].remedy}` : message;
}

/** One line that says what to write. */
export function cannotConnect(error: unknown, url: DatabaseUrl): SetupError {
  if (error instanceof SetupError) return error;
  return new SetupError(`Cannot connect to the database (KEYLOFT_DATABASE_URL): ${advice(error, url)}`);
}
