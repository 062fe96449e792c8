import { Option } from 'commander';
import { patternsFault, type Identity } from '../formats/identities.js';
import { canonicalJson, isJsonObject } from '../formats/json.js';
import { InputError } from '../presentation/input-error.js';
import { parser } from './flags.js';

const FORM = 'Write it as PROVIDER:CLAIM=PATTERN,PATTERN, with any further claim as :CLAIM=PATTERN.';

function fromWords(text: string): Identity | undefined {
  const [, provider, first, rest] = /^([\w-]+):([^=]+)=(.*)$/s.exec(text) ?? [];
  if (provider === undefined || first === undefined || rest === undefined) return undefined;
  const parts = [first, ...rest.split(/:([^:=,]+)=/)];
  const claims = new Map<string, string[]>();
  for (let at = 0; at < parts.length; at += 2) {
    const [name = '', patterns = ''] = parts.slice(at);
    // "groups=a,email=b" would let in all of a, whatever their address.
    if (patterns.includes('=') || claims.has(name)) return undefined;
    claims.set(name, patterns.split(','));
  }
  return { provider, claims: Object.fromEntries(claims) };
}

function fromJson(text: string): Identity | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isJsonObject(value) && typeof value.provider === 'string' && Object.keys(value).length === 2
      ? (value as unknown as Identity)
      : undefined;
  } catch {
    return undefined;
  }
}

export function parseIdentity(text: string): Identity {
  const identity = text.startsWith('{') ? fromJson(text) : fromWords(text);
  if (!identity)
    throw new InputError(
      `${FORM} Name each claim once. If a pattern holds "," or "=", give {"provider": …, "claims": {…}} as JSON.`,
    );
  const fault = patternsFault(identity.claims);
  if (fault) throw new InputError(`Its claims ${fault}.`);
  return identity;
}

/** In a form that `parseIdentity` reads back as the same. */
export function identityText(identity: Identity): string {
  const terms = Object.entries(identity.claims).map(([name, patterns]) => `${name}=${patterns.join()}`);
  const text = [identity.provider, ...terms].join(':');
  const read = fromWords(text);
  return read && canonicalJson(read) === canonicalJson(identity) ? text : JSON.stringify(identity);
}

export const identitiesText = (identities: readonly Identity[]): string =>
  identities.map(identityText).join(' ');

/** An older node's callers have none. */
export const identitiesOf = ({ identities = [] }: { identities?: Identity[] }): Identity[] => identities;

export interface IdentityEdits {
  identity?: Identity[];
  addIdentity?: Identity[];
  removeIdentity?: Identity[];
  apiKey?: boolean;
  withApiKey?: boolean;
}

const collecting = (flag: string, help: string): Option =>
  new Option(`--${flag} <provider:claim=pattern>`, `${help} (may be repeated)`).argParser(
    parser<Identity[]>((text, earlier = []) => [...earlier, parseIdentity(text)]),
  );

export const identityOptions = (): Option[] => [
  collecting('identity', 'who may log in as it, such as cluster:sub=system:serviceaccount:shop:*'),
  new Option('--no-api-key', 'it has no lasting API key, and can only log in'),
];

export const identityEditOptions = (): Option[] => [
  ...identityOptions(),
  new Option('--with-api-key', 'let it have a lasting API key again').conflicts('apiKey'),
  ...['add', 'remove'].map((verb) =>
    collecting(`${verb}-identity`, `${verb} this identity, and keep the others`).conflicts('identity'),
  ),
];

/** Nothing unless a flag asks, since an older node refuses the field. */
export function apiKeyChoice({ apiKey, withApiKey }: IdentityEdits): { apiKey?: boolean } {
  if (apiKey === false) return { apiKey };
  return withApiKey ? { apiKey: true } : {};
}

const termsOf = ({ provider, claims }: Identity): string =>
  canonicalJson([
    provider,
    Object.fromEntries(Object.entries(claims).map(([name, patterns]) => [name, patterns.toSorted()])),
  ]);

export const identitiesBut = (identities: readonly Identity[], others: readonly Identity[]): Identity[] =>
  identities.filter((identity) => !others.some((other) => termsOf(other) === termsOf(identity)));

export function editedIdentities(
  present: Identity[],
  { identity, addIdentity = [], removeIdentity = [] }: IdentityEdits,
): Identity[] {
  const absent = identitiesBut(removeIdentity, present);
  // Otherwise someone would believe that a way in is gone.
  if (absent.length > 0)
    throw new InputError(
      `The caller has no identity ${identitiesText(absent)}. It has ${identitiesText(present) || 'none'}.`,
    );
  const kept = identitiesBut(present, removeIdentity);
  return identity ?? [...kept, ...identitiesBut(addIdentity, kept)];
}
