import type { ApplicationCode } from '../../formats/verifiers/application-request.js';

export const APPLICATION_REFUSALS = {
  unknown_endpoint: 'The application has no such endpoint.',
  missing_parameter: 'A hashed parameter has no value and no default.',
} satisfies Record<ApplicationCode, string>;

export const APPLICATION_CAUSES = ['other_environment', 'environment_left_out', 'parameter_order'] as const;

export type ApplicationCause = (typeof APPLICATION_CAUSES)[number];
