import { patternsFault, type ClaimPatterns } from '../../formats/identities.js';
import { isJsonObject, type JsonObject } from '../../formats/json.js';
import { quote } from '../errors/keyloft-error.js';
import { SetupError } from '../errors/setup-error.js';
import { secretVariable, variable, type Environment } from './environment.js';
import { readSecretFile } from './secret-file.js';

const NAME = 'KEYLOFT_IDENTITY_PROVIDERS';

/** Someone whose word on who is calling Keyloft takes. It has `audience` for programs, or `clientId` for people. */
export interface ProviderSettings {
  name: string;
  issuer: string;
  audience?: string;
  clientId?: string;
  clientSecretFile?: string;
  /** What a sign-in asks for, with spaces between */
  scope?: string;
  jwksUrl?: string;
  jwksFile?: string;
  caFile?: string;
  tokenFile?: string;
  /** Every token must match these. */
  claims?: ClaimPatterns;
  /** Set if the operator really means to trust an issuer that a Keyloft runs */
  keyloftIssuer?: boolean;
}

const FILES = ['clientSecretFile', 'jwksFile', 'caFile', 'tokenFile'] as const;
const TEXTS = ['name', 'issuer', 'audience', 'clientId', 'scope', 'jwksUrl', ...FILES];

export function isSafeUrl(text: unknown): text is string {
  if (typeof text !== 'string' || !/^https?:\/\/\S+$/.test(text) || !URL.canParse(text)) return false;
  const { protocol, hostname, username, password, hash } = new URL(text);
  return (
    !username &&
    !password &&
    !hash &&
    (protocol === 'https:' || /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname))
  );
}

export const KEYLOFT_ISSUER =
  'It is an issuer that a Keyloft runs, so whoever may sign for it could log in as anyone. Set "keyloftIssuer": true if that is meant.';

function faultIn(given: JsonObject): string | undefined {
  const unknown = Object.keys(given).find((field) => ![...TEXTS, 'claims', 'keyloftIssuer'].includes(field));
  if (unknown !== undefined) return `It has the unknown field ${quote(unknown)}.`;
  const bad = TEXTS.find(
    (field) => field in given && (typeof given[field] !== 'string' || given[field] === ''),
  );
  if (bad) return `Its ${bad} must be text.`;
  if ('keyloftIssuer' in given && typeof given.keyloftIssuer !== 'boolean')
    return 'Its keyloftIssuer must be true or false.';
  const {
    name = '',
    issuer,
    audience,
    clientId,
    jwksUrl,
    jwksFile,
    claims,
    ...rest
  } = given as Partial<ProviderSettings>;
  if (!/^[A-Za-z0-9][\w-]{0,31}$/.test(name)) return 'Its name must be up to 32 letters, digits, "_" or "-".';
  if (issuer === undefined) return 'It needs an issuer, exactly as its tokens have it in iss.';
  if ((audience === undefined) === (clientId === undefined))
    return 'It needs audience, for programs, or clientId, for people, and never both.';
  if (!clientId && (rest.clientSecretFile ?? rest.scope))
    return 'clientSecretFile and scope go with clientId.';
  if (jwksUrl && jwksFile) return 'It may have jwksUrl or jwksFile, not both.';
  if ((clientId ?? !(jwksUrl ?? jwksFile)) && !isSafeUrl(issuer))
    return 'Its issuer must be an https URL, or one on loopback.';
  if (jwksUrl !== undefined && !isSafeUrl(jwksUrl))
    return 'Its jwksUrl must be an https URL, or one on loopback.';
  if (rest.keyloftIssuer !== true && [issuer, jwksUrl].some((url) => /\/v1\/issuers\/[^/]/.test(url ?? '')))
    return KEYLOFT_ISSUER;
  const fault = claims === undefined ? undefined : patternsFault(claims);
  return fault && `Its claims ${fault}.`;
}

function parse(text: string): unknown[] {
  try {
    const value: unknown = JSON.parse(text);
    if (Array.isArray(value)) return value;
  } catch {
    // The parser's message would quote the text.
  }
  throw new SetupError(
    `${NAME} must be a JSON list, such as [{"name": "ci", "issuer": "https://…", "audience": "keyloft"}].`,
  );
}

function publicUrlOf(env: Environment): string | undefined {
  const url = variable(env, 'KEYLOFT_PUBLIC_URL');
  if (url !== undefined && (!isSafeUrl(url) || url.includes('?')))
    throw new SetupError(
      'KEYLOFT_PUBLIC_URL must be the https URL at which people reach Keyloft, or one on loopback.',
    );
  return url && new URL(url).href.replace(/\/+$/, '');
}

/** It calls no provider, so that one which is away cannot hold up the start. */
export async function readIdentitySettings(
  env: Environment,
): Promise<{ providers: ProviderSettings[]; publicUrl: string | undefined }> {
  const [text, publicUrl] = [await secretVariable(env, NAME), publicUrlOf(env)];
  const providers: ProviderSettings[] = [];
  for (const [index, given] of parse(text ?? '[]').entries()) {
    const refuse = (fault: string): never => {
      throw new SetupError(`Provider ${index + 1} in ${NAME} cannot be used. ${fault}`);
    };
    const fault = isJsonObject(given) ? faultIn(given) : 'It must be a JSON object.';
    if (fault) refuse(fault);
    const provider = given as ProviderSettings;
    if (providers.some(({ name }) => name === provider.name)) refuse('Another has the same name.');
    if (
      providers.some(
        (other) => other.issuer === provider.issuer && audienceOf(other) === audienceOf(provider),
      )
    )
      refuse('Another has the same issuer and audience, so a token for one would pass for the other.');
    if (provider.clientId && !publicUrl)
      refuse('People need KEYLOFT_PUBLIC_URL, to which the provider sends them back.');
    for (const field of FILES) {
      const file = provider[field];
      if (file && !(await readSecretFile(file, `${field} in ${NAME}`)))
        refuse(`The file that its ${field} names is missing or empty.`);
    }
    providers.push(provider);
  }
  return { providers, publicUrl };
}

export const audienceOf = ({ audience, clientId }: ProviderSettings): string => audience ?? clientId ?? '';
