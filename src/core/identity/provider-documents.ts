import { isJsonObject, readJsonObject, type JsonObject } from '../../formats/json.js';
import { KEYLOFT_ISSUER, type ProviderSettings } from '../../platform/config/identity-providers.js';
import { quote } from '../../platform/errors/keyloft-error.js';
import { ask, ProviderFault, readProviderFile } from './provider-http.js';

export interface Documents {
  /** The discovery document, unless a provider for programs names its keys itself */
  metadata: JsonObject | undefined;
  keys: JsonObject[];
}

/** `a` may be anything that a stranger has put in a token. */
export const differsBySlash = (a: unknown, b: string): boolean =>
  typeof a === 'string' && (a === `${b}/` || `${a}/` === b);

async function fetchDocument(
  provider: ProviderSettings,
  url: string,
  what: string,
  stopping: AbortSignal,
): Promise<JsonObject> {
  const own =
    url === provider.jwksUrl ||
    (URL.canParse(url) &&
      URL.canParse(provider.issuer) &&
      new URL(url).origin === new URL(provider.issuer).origin);
  const token = own ? await readProviderFile(provider, 'tokenFile') : undefined;
  // A Kubernetes API server refuses a request for its key set that accepts plain JSON alone.
  const headers = {
    accept: 'application/json, application/jwk-set+json',
    ...(token && { authorization: `Bearer ${token}` }),
  };
  const response = await ask(provider, url, { headers }, stopping);
  if (response.headers.has('keyloft-issuer') && !provider.keyloftIssuer)
    throw new ProviderFault(KEYLOFT_ISSUER);
  if (response.status !== 200) {
    const way =
      provider.tokenFile && !own
        ? 'tokenFile goes only to the issuer or to jwksUrl, so name that URL in jwksUrl.'
        : 'It may need a token in tokenFile.';
    throw new ProviderFault(
      `It answered ${response.status} for its ${what}.${[401, 403].includes(response.status) ? ` ${way}` : ''}`,
    );
  }
  const document = readJsonObject(Buffer.from(await response.arrayBuffer()));
  if (!document) throw new ProviderFault(`Its ${what} is no JSON object.`);
  return document;
}

async function discover(provider: ProviderSettings, stopping: AbortSignal): Promise<JsonObject> {
  const url = `${provider.issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
  const metadata = await fetchDocument(provider, url, 'discovery document', stopping);
  if (metadata.issuer === provider.issuer) return metadata;
  const how = differsBySlash(metadata.issuer, provider.issuer) ? ', which differs by a trailing slash' : '';
  throw new ProviderFault(
    `It calls itself ${quote(String(metadata.issuer))}${how}. The setting issuer must be exactly that.`,
  );
}

export async function fetchDocuments(provider: ProviderSettings, stopping: AbortSignal): Promise<Documents> {
  const { clientId, jwksUrl, jwksFile } = provider;
  const metadata =
    clientId !== undefined || !(jwksUrl ?? jwksFile) ? await discover(provider, stopping) : undefined;
  const file = await readProviderFile(provider, 'jwksFile');
  const set =
    file === undefined
      ? await fetchDocument(provider, jwksUrl ?? String(metadata?.jwks_uri), 'key set', stopping)
      : readJsonObject(Buffer.from(file));
  // Anyone who can read a key set could sign with a shared or private key in it.
  const keys = (Array.isArray(set?.keys) ? (set.keys as unknown[]) : [])
    .filter(isJsonObject)
    .filter(({ kty, d }) => ['RSA', 'EC', 'OKP'].includes(kty as string) && d === undefined)
    .slice(0, 100);
  if (keys.length === 0) throw new ProviderFault('Its key set holds no public key.');
  return { metadata, keys };
}
