import { accessSync, constants, existsSync } from 'node:fs';
import pg from 'pg';
import { codeOf, messageOf, SetupError } from '../errors/setup-error.js';

// The URL is edited as text: pg accepts some that `new URL` refuses or would encode differently.
const PARTS = /^(\w+:\/\/(?:[^/?#]*@)?)([^/?#]*)([^?#]*)(?:\?([^#]*))?/;

/** Where Debian, Red Hat, SUSE, and Alpine or macOS keep the authorities that the system trusts */
const SYSTEM_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];

export const ENCODE_PASSWORD =
  'In the password, write / as %2F, ? as %3F, # as %23, @ as %40 and % as %25. The form is postgres://user:password@host:5432/database.';

const wrongUrl = (advice: string): SetupError =>
  new SetupError(`KEYLOFT_DATABASE_URL cannot be used. ${advice}`);

/** KEYLOFT_DATABASE_URL, with what psql understands put in the way that pg does. */
export class DatabaseUrl {
  /** It seems to have a password whose end was taken for a host or a database, which an error might then quote. */
  readonly cutPassword: boolean;
  readonly hasPassword: boolean;
  readonly #given: URLSearchParams;
  readonly #perHost: string[];

  constructor(text: string) {
    const [, start = '', hosts = '', path = '', query = ''] = PARTS.exec(text) ?? [];
    this.#given = new URLSearchParams(query);
    this.cutPassword = text
      .slice(start.length + hosts.length)
      .replace(/[?&]\w+=[^&]*/g, '')
      .includes('@');
    const tls = this.tlsChanges();
    this.#perHost = this.hostsIn(hosts).map(({ host, changes }) => {
      const pairs = edited(query, { ...tls, ...changes });
      return `${start}${host}${path}${pairs && `?${pairs}`}`;
    });
    this.hasPassword = this.#perHost.map((url) => this.parsed(url)).some(({ password }) => Boolean(password));
  }

  /** One URL for each host, in the order given */
  perHost(): readonly string[] {
    return this.#perHost;
  }

  parameter(name: string): string | undefined {
    return this.#given.getAll(name).findLast(Boolean);
  }

  /** Whether the operator gave Keyloft's own sessions this setting of Postgres. */
  sets(setting: string): boolean {
    const options = this.parameter('options') ?? process.env.PGOPTIONS ?? '';
    return this.#given.has(setting) || options.includes(setting);
  }

  private hostsIn(authority: string): { host: string; changes: Changes }[] {
    const listed = this.parameter('host')?.split(',') ?? [];
    if (listed.length < 2) return authority.split(',').map((host) => ({ host, changes: {} }));
    const ports = this.parameter('port')?.split(',') ?? [];
    if (ports.length > 1 && ports.length !== listed.length)
      throw wrongUrl('Give one port for all hosts, or one for each.');
    return listed.map((host, index) => ({
      host: authority,
      changes: { host, port: ports[index] ?? ports[0] },
    }));
  }

  private tlsChanges(): Changes {
    const mode = this.parameter('sslmode') ?? '';
    if (this.parameter('sslrootcert') === 'system') {
      const bundle = [process.env.SSL_CERT_FILE, ...SYSTEM_BUNDLES].find((file) => file && existsSync(file));
      // Anyone can get a certificate from a public authority, so the name is always checked.
      return { sslrootcert: bundle, sslmode: mode === 'disable' ? mode : 'verify-full' };
    }
    // pg takes these as verify-full anyway, but prints nine lines about it.
    const strict =
      ['prefer', 'require', 'verify-ca'].includes(mode) && this.parameter('uselibpqcompat') !== 'true';
    return strict ? { sslmode: 'verify-full' } : {};
  }

  private parsed(connectionString: string): pg.Client {
    for (const name of ['sslrootcert', 'sslcert', 'sslkey']) {
      const file = this.parameter(name);
      try {
        if (file !== undefined && file !== 'system') accessSync(file, constants.R_OK);
      } catch (error) {
        throw wrongUrl(
          `The file that its ${name} names cannot be read (${codeOf(error) ?? 'unknown error'}).`,
        );
      }
    }
    try {
      return new pg.Client({ connectionString });
    } catch (error) {
      const malformed = error instanceof URIError || codeOf(error) === 'ERR_INVALID_URL';
      throw wrongUrl(malformed ? ENCODE_PASSWORD : messageOf(error));
    }
  }
}

/** Undefined takes a parameter out. */
type Changes = Record<string, string | undefined>;

function edited(query: string, changes: Changes): string {
  const kept = query.split('&').filter((pair) => pair && !Object.hasOwn(changes, pair.split('=')[0] ?? ''));
  const added = Object.entries(changes).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${value.replace(/[%&#+ ]/g, encodeURIComponent)}`,
  );
  return [...kept, ...added].join('&');
}
