import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { isSafeUrl, type ProviderSettings } from '../../platform/config/identity-providers.js';
import { decodeSecretFile } from '../../platform/config/secret-file.js';
import { codeOf } from '../../platform/errors/setup-error.js';

const TIMEOUT_MS = 5000;
const MAX_BYTES = 1024 * 1024;

/** Why a provider could not be used. Its message holds nothing of an answer's body. */
export class ProviderFault extends Error {}

const UNTRUSTED =
  /^(SELF_SIGNED_CERT_IN_CHAIN|DEPTH_ZERO_SELF_SIGNED_CERT|UNABLE_TO_(VERIFY_LEAF_SIGNATURE|GET_ISSUER_CERT(_LOCALLY)?))$/;

/** Read at each use, since a cluster renews its files. */
export async function readProviderFile(
  provider: ProviderSettings,
  field: 'caFile' | 'tokenFile' | 'jwksFile' | 'clientSecretFile',
): Promise<string | undefined> {
  const file = provider[field];
  if (file === undefined) return undefined;
  try {
    return decodeSecretFile(await readFile(file), field).trim();
  } catch (error) {
    throw new ProviderFault(`Its ${field} cannot be read (${codeOf(error) ?? 'not text'}).`);
  }
}

async function bodyOf(response: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MAX_BYTES) throw new ProviderFault('Its answer is larger than 1 MiB.');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

interface Sending {
  method?: string;
  headers: Record<string, string>;
  body?: string;
}

/** One request to a provider, under its own CA. It follows no redirect, so no token or secret can be led elsewhere. */
export async function ask(
  provider: ProviderSettings,
  url: string,
  { method, headers, body }: Sending,
  stopping: AbortSignal,
): Promise<Response> {
  if (!isSafeUrl(url)) throw new ProviderFault('It names a URL that is neither https nor on loopback.');
  const { origin, protocol } = new URL(url);
  // Only the operator may choose loopback, where any local process can listen.
  if (protocol === 'http:' && url !== provider.jwksUrl && !provider.issuer.startsWith('http:'))
    throw new ProviderFault(`It names ${origin}, which is plain HTTP, though its issuer is not.`);
  const ca = await readProviderFile(provider, 'caFile');
  const patience = new AbortController();
  const giveUp = (): void => patience.abort();
  const timer = setTimeout(giveUp, TIMEOUT_MS);
  stopping.addEventListener('abort', giveUp);
  try {
    const options = {
      method,
      headers: { 'user-agent': 'keyloft', ...headers },
      ca,
      agent: false,
      signal: patience.signal,
    };
    const request = (protocol === 'https:' ? httpsRequest : httpRequest)(url, options).on(
      'error',
      () => undefined,
    );
    const [response] = (await once(request.end(body), 'response')) as [IncomingMessage];
    const [bytes, status = 0] = [await bodyOf(response), response.statusCode];
    if (status >= 300 && status < 400)
      throw new ProviderFault(`${origin} answered with a redirect, and Keyloft follows none.`);
    const pairs = Object.entries(response.headers).map(([name, value]): [string, string] => [
      name,
      String(value),
    ]);
    return new Response(bytes.length > 0 ? bytes : null, { status, headers: pairs });
  } catch (error) {
    if (error instanceof ProviderFault) throw error;
    if (patience.signal.aborted)
      throw new ProviderFault(`${origin} did not answer within ${TIMEOUT_MS / 1000} seconds.`);
    const code = codeOf(error) ?? 'no valid answer';
    throw new ProviderFault(
      UNTRUSTED.test(code)
        ? `The certificate of ${origin} is from a CA that Keyloft does not trust (${code}). Name that CA's file in caFile.`
        : `${origin} cannot be reached (${code}).`,
    );
  } finally {
    clearTimeout(timer);
    stopping.removeEventListener('abort', giveUp);
  }
}
