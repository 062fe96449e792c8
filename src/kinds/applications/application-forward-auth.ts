import { Type } from '@sinclair/typebox';
import type { ForwardAuth } from '../../core/tokens/scheme.js';
import { proxiedUrlFault } from '../../formats/verifiers/proxied-url.js';
import { Refusal } from '../../formats/verifiers/verdict.js';
import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import { oneOf } from '../../platform/http/schemas.js';
import { readRequest, type ApplicationInput } from '../../formats/verifiers/application-request.js';
import { ENVIRONMENTS, type ValidApplication } from './application-schemas.js';
import type { ApplicationSettings } from './applications.dto.js';
import type { EndpointDirectory } from './endpoint-directory.js';

export function applicationForwardAuth(
  endpoints: EndpointDirectory,
): ForwardAuth<ApplicationSettings, ApplicationInput, ValidApplication> {
  return {
    query: Type.Object(
      {
        environment: Type.Optional(
          oneOf(ENVIRONMENTS, { description: 'The one environment that may pass: `live` unless given.' }),
        ),
      },
      { additionalProperties: false },
    ),
    safeMethodsOnly: true,
    inputFor({ owner }, url, query) {
      const request = readRequest(owner, endpoints, { url });
      if (request instanceof Refusal) return request;
      if (request.rule.transformed)
        throw new KeyloftError(
          'token_refused',
          'The endpoint is transformed, so its hash does not cover the values in the URL.',
        );
      // An unknown prefix could lead the backend to another page than the endpoint.
      if (request.prefix !== '' || request.environment !== (query.environment ?? 'live'))
        return new Refusal('site_mismatch');
      const signed = [...request.rule.includeInHash, 'environment'];
      return proxiedUrlFault(url, owner.settings.baseUrl, signed) ?? { url, asSupplied: true };
    },
    headers: {
      'Keyloft-Endpoint': ({ endpoint }) => endpoint,
      'Keyloft-Environment': ({ environment }) => environment,
    },
  };
}
