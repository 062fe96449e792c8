import { KeyloftError, type OwnerClient } from '../../client/index.js';
import type { Values } from '../fields.js';
import { InputError } from '../input-error.js';
import { fieldsOf, settingsOf } from '../request-fields.js';
import type { KindView } from './kind-view.js';

const SITE = { example: 'shop.example.com' };

export const INSTANCE_FIELDS = fieldsOf('Provision');

/** Signs for the component's own site unless another is given. */
async function withOwnSite(owner: OwnerClient, values: Values): Promise<Values> {
  if (values.siteDomain !== undefined) return values;
  const { siteDomain } = await (owner as OwnerClient<'components'>).get().catch((error: unknown) => {
    if (!(error instanceof KeyloftError) || error.code !== 'forbidden') throw error;
    throw new InputError("Give the site domain: this API key may not look up the component's own.");
  });
  if (siteDomain === '')
    throw new InputError('Give the site domain: the component was registered without one.');
  return { ...values, siteDomain };
}

export const components: KindView = {
  kind: 'components',
  noun: 'component',
  title: 'Components',
  format: 'Oracle remote-component tokens',
  exampleName: 'widget',
  settings: settingsOf('Component', { editMaxAgeSeconds: { label: 'Max age in edit mode' } }),
  sign: fieldsOf('SignComponent', { siteDomain: { ...SITE, required: false } }),
  verify: fieldsOf('VerifyComponent', { siteDomain: SITE }),
  links: [
    { name: 'renderUrl', label: 'Render link' },
    { name: 'settingsUrl', label: 'Settings link', ifMissing: () => 'A settings link needs --mode edit.' },
  ],
  completeSign: withOwnSite,
  async samples(keyloft, owner) {
    const { siteDomain } = await keyloft.component(owner).get();
    return {
      sign: { siteDomain: siteDomain || '<site domain>' },
      verify: { token: '<token>', endpoint: 'render' },
    };
  },
  handOver:
    "If the component's server verifies with its own copy of the secret, it must accept the new one first.",
};
