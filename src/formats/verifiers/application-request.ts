import type { LiveOwner } from '../../core/tokens/live-owner.js';
import { linksOn } from '../urls/link-builder.js';
import { refuseBesideUrl, RequestUrl } from '../urls/request-url.js';
import { Refusal } from './verdict.js';
import { decodePercent } from '../encodings.js';
import type { EndpointFields, Environment } from '../endpoint-hash.js';
import { invalid } from '../../platform/errors/keyloft-error.js';
import type { ApplicationCode } from '../../kinds/applications/application-codes.js';
import type { Parameters, VerifyApplication } from '../../kinds/applications/application-schemas.js';
import type { ApplicationSettings, EndpointRule } from '../../kinds/applications/applications.dto.js';
import { droppedAmong, withoutDropped } from './dropped-parameters.js';
import type { EndpointDirectory } from '../../kinds/applications/endpoint-directory.js';
import { hashedValues, put } from './hashed-values.js';

type Application = LiveOwner<ApplicationSettings>;

/** All that a verify needs, whether it came as fields or in a URL. */
export interface ApplicationRequest extends EndpointFields {
  token: string;
  rule: EndpointRule;
  /** What the URL's path has between the base URL and the application's name */
  prefix?: string;
  /** If the request has a value for a parameter that OpenEndpoints drops: its name, and what is hashed without it */
  dropped?: { name: string; values: string[] | undefined };
}

/** Forward-auth sets `asSupplied`: any other backend would read a dropped value, so the hash must cover it. */
export type ApplicationInput = VerifyApplication & { asSupplied?: true };

function withValues(
  rule: EndpointRule,
  parameters: Parameters,
  token: string,
  endpoint: string,
  environment: Environment,
): ApplicationRequest | Refusal {
  const values = hashedValues(rule, parameters);
  if ('fault' in values)
    return new Refusal<ApplicationCode>(values.fault === 'missing' ? 'missing_parameter' : 'malformed');
  const request = { token, endpoint, environment, rule, values, prefix: '' };
  const name = droppedAmong(rule, parameters);
  if (name === undefined) return request;
  const without = hashedValues(rule, withoutDropped(rule, parameters));
  return { ...request, dropped: { name, values: 'fault' in without ? undefined : without } };
}

function fromUrl(
  owner: Application,
  endpoints: EndpointDirectory,
  text: string,
): ApplicationRequest | Refusal {
  const { baseUrl } = owner.settings;
  const url = RequestUrl.parse(text);
  const query = url?.single('hash', 'environment');
  const environment = query?.environment ?? 'live';
  if (!url || query?.hash === undefined || (environment !== 'live' && environment !== 'preview'))
    return new Refusal('malformed');

  const segments = url.below(baseUrl === null ? '' : linksOn(baseUrl).basePath).split('/');
  const [application, endpoint = ''] = segments.splice(-2).map(decodePercent);
  const prefix = segments.join('/');
  // Without a base URL, Keyloft cannot know what comes before the application's name.
  if (application !== owner.name || (baseUrl !== null && prefix !== '')) return new Refusal('site_mismatch');
  const rule = endpoints.get(owner.id, endpoint);
  if (!rule) return new Refusal<ApplicationCode>('unknown_endpoint');

  const parameters: Record<string, string[]> = {};
  for (const name of new Set(rule.includeInHash)) {
    const values = url.all(name);
    if (!values) return new Refusal('malformed');
    if (values.length > 0) put(parameters, name, values);
  }
  const request = withValues(rule, parameters, query.hash, endpoint, environment);
  if (!(request instanceof Refusal)) request.prefix = prefix;
  return request;
}

export function readRequest(
  owner: Application,
  endpoints: EndpointDirectory,
  input: VerifyApplication,
): ApplicationRequest | Refusal {
  if (input.url !== undefined) {
    refuseBesideUrl(input, 'token', 'endpoint', 'parameters', 'environment');
    return fromUrl(owner, endpoints, input.url);
  }
  const { token, endpoint, parameters = {}, environment = 'live' } = input;
  if (endpoint === undefined) throw invalid('endpoint is required, unless there is a url.');
  if (token === undefined) return new Refusal('malformed');
  const rule = endpoints.get(owner.id, endpoint);
  return rule
    ? withValues(rule, parameters, token, endpoint, environment)
    : new Refusal<ApplicationCode>('unknown_endpoint');
}
