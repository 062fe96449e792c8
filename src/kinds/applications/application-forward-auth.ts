import { Type } from '@sinclair/typebox';
import type { ForwardAuth } from '../../core/tokens/scheme.js';
import {
  proxiedApplicationInput,
  type ApplicationInput,
} from '../../formats/verifiers/application-request.js';
import { oneOf } from '../../platform/http/schemas.js';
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
    inputFor: ({ owner }, url, query) =>
      proxiedApplicationInput(endpoints.withEndpoints(owner), url, query.environment),
    headers: {
      'Keyloft-Endpoint': ({ endpoint }) => endpoint,
      'Keyloft-Environment': ({ environment }) => environment,
    },
  };
}
