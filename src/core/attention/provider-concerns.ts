import { KEEP_HOURS } from '../identity/provider.js';
import type { Providers } from '../identity/providers.js';
import { findingOf, type Finding } from './inquiry.js';

/** As the node that answers sees them. */
export function failingProviders({ all }: Providers): Finding {
  const failing = all.flatMap(({ settings, fault, known }) =>
    fault ? [{ ...fault, name: settings.name, known }] : [],
  );
  const rows = failing.map((row) => ({ ...row, total: failing.length }));
  return findingOf('provider_failing', rows, ({ name, detail, known }) => ({
    severity: known ? 'soon' : 'urgent',
    target: `providers/${name}`,
    detail: `The keys of the identity provider ${name} cannot be fetched, ${known ? `so its last ones are used for up to ${KEEP_HOURS} hours` : 'so nobody can log in with it'}. ${detail}`,
    remedy:
      'Check the provider, and its entry in KEYLOFT_IDENTITY_PROVIDERS. Lasting API keys work meanwhile.',
  }));
}
