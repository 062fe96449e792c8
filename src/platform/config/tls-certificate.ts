import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createSecureContext, type SecureContext } from 'node:tls';
import { codeOf, messageOf, SetupError } from '../errors/setup-error.js';
import { variable, type Environment } from './environment.js';
import { badValue } from './slips.js';

const CERT = 'KEYLOFT_TLS_CERT_FILE';
const KEY = 'KEYLOFT_TLS_KEY_FILE';

export interface PemFiles {
  cert: Buffer;
  key: Buffer;
}

/** A certificate with its key, known to fit. */
export interface TlsPair {
  pem: PemFiles;
  context: SecureContext;
  validFrom: Date;
  validUntil: Date;
}

/** The two files, and the pair from them that this node serves. */
export interface TlsCertificate {
  served: TlsPair;
  /** By path, so that a symlink is followed afresh. */
  read(): Promise<PemFiles>;
}

async function readPem(env: Environment, name: string): Promise<Buffer> {
  const file = variable(env, name);
  if (file === undefined) throw new SetupError(`${name} is missing: HTTPS needs both ${CERT} and ${KEY}.`);
  const content = await readFile(file).catch((error: unknown) => {
    throw badValue(
      `The file that ${name} names cannot be read (${codeOf(error) ?? 'unknown error'}).`,
      name,
      file,
    );
  });
  if (!content.includes('-----BEGIN'))
    throw new SetupError(`${name} names ${file}, which is not a PEM file.`);
  return content;
}

export function checkPair(pem: PemFiles): TlsPair {
  try {
    const context = createSecureContext(pem);
    const leaf = new X509Certificate(pem.cert);
    // OpenSSL takes a key of another type than the certificate's, and then fails every handshake.
    if (!leaf.checkPrivateKey(createPrivateKey(pem.key))) throw new Error("the key is another certificate's");
    // It also takes a chain that is cut within a BEGIN line.
    const lastLine = pem.cert.toString().trimEnd().split('\n').at(-1) ?? '';
    if ('-----BEGIN CERTIFICATE-----'.startsWith(lastLine)) throw new Error('the chain is cut short');
    return { pem, context, validFrom: new Date(leaf.validFrom), validUntil: new Date(leaf.validTo) };
  } catch (error) {
    throw new SetupError(`${CERT} and ${KEY} are not a PEM certificate and its key: ${messageOf(error)}`);
  }
}

export async function readTls(env: Environment): Promise<TlsCertificate | undefined> {
  if ([CERT, KEY].every((name) => variable(env, name) === undefined)) return undefined;
  const read = async (): Promise<PemFiles> => ({
    cert: await readPem(env, CERT),
    key: await readPem(env, KEY),
  });
  return { served: checkPair(await read()), read };
}
