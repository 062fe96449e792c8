import { expect, test } from 'vitest';
import { InputError } from '../../src/formats/errors.js';
import { Secret } from '../../src/formats/secret.js';
import { applicationVerdict } from '../../src/formats/verifiers/application.js';
import { componentVerdict } from '../../src/formats/verifiers/component.js';
import { issuerVerdict } from '../../src/formats/verifiers/issuer.js';
import { portalVerdict } from '../../src/formats/verifiers/portal.js';
import { webhookVerdict } from '../../src/formats/verifiers/webhook.js';
import { nodeForFile } from '../support/node.js';
import { addComponent, addIssuer, KINDS, SITE, tokenOf } from '../support/owners.js';

const node = nodeForFile();

const VERIFIERS = {
  components: componentVerdict,
  portals: portalVerdict,
  applications: applicationVerdict,
  issuers: issuerVerdict,
  webhooks: webhookVerdict,
};

async function secretOf(kind, path, settings, { version, kid }) {
  const { algorithm = 'HS256' } = settings;
  if (algorithm !== 'HS256') {
    const jwk = (await node.api.get(`${path}/jwks.json`)).keys.find((key) => key.kid === kid);
    return JSON.stringify({ algorithm, kid, jwk });
  }
  const { secret } = await node.api.post(`${path}/keys/${version}/reveal`);
  if (kind !== 'issuers') return secret;
  return JSON.stringify({ algorithm, kid, jwk: { k: Buffer.from(secret).toString('base64url') } });
}

/** An owner as a verifier takes it, from nothing but the API's JSON */
async function copyOf(kind, { name, path }) {
  const items = async (what) => (await node.api.get(`${path}/${what}`)).items;
  const settings = await node.api.get(path);
  const keys = [];
  for (const key of await items('keys')) {
    const secret = Secret.from(await secretOf(kind, path, settings, key));
    keys.push({ version: key.version, secret, until: key.retireAt ? Date.parse(key.retireAt) : Infinity });
  }
  const revocations = kind === 'components' ? await items('revocations') : [];
  const endpoints = kind === 'applications' ? await items('endpoints') : [];
  return {
    name,
    settings,
    keys,
    revoked: new Set(revocations.map(({ instanceId }) => instanceId)),
    endpoints: new Map(endpoints.map((endpoint) => [endpoint.name, endpoint])),
  };
}

/** The code or "valid", and the key that matched. The verdict must be the node's. */
async function fateOf(kind, owner, copy, input) {
  const now = node.clock.now();
  const verdict = VERIFIERS[kind](copy, input, { now, keyTime: now });
  expect(JSON.parse(JSON.stringify(verdict))).toEqual(await owner.verify(input));
  return [verdict.code ?? 'valid', verdict.keyVersion];
}

test.each(KINDS)(
  "$kind: a copy of the owner gives the node's verdicts, through a grace",
  async ({ kind, add, fields }) => {
    const owner = await add(node.api);
    const old = await tokenOf(owner, fields);
    await node.api.post(`${owner.path}/rotate`, { graceSeconds: 60 });
    const inputs = [old, await tokenOf(owner, fields), await tokenOf(await add(node.api), fields), fields];
    const copy = await copyOf(kind, owner);
    const fates = () => Promise.all(inputs.map((input) => fateOf(kind, owner, copy, input)));
    const others = [
      ['valid', 2],
      ['bad_signature', null],
      ['malformed', null],
    ];
    node.clock.advance(59_999);
    expect(await fates()).toEqual([['valid', 1], ...others]);
    node.clock.advance(1);
    expect(await fates()).toEqual([['key_disabled', 1], ...others]);
  },
);

test('a copy of a component refuses a revoked instance', async () => {
  const owner = await addComponent(node.api);
  const { token } = await owner.sign({ siteDomain: SITE });
  await node.api.delete(`${owner.path}/instances/${SITE}`);
  const copy = await copyOf('components', owner);
  expect(await fateOf('components', owner, copy, { token })).toEqual(['revoked', 1]);
});

test.each(['ES256', 'RS256', 'EdDSA'])('%s: the public half of a key is enough', async (algorithm) => {
  const owner = await addIssuer(node.api, { algorithm });
  const copy = await copyOf('issuers', owner);
  expect(await fateOf('issuers', owner, copy, await tokenOf(owner, {}))).toEqual(['valid', 1]);
});

test("a verifier's InputError is the API's 400, and fails only its own item of a batch", async () => {
  const owner = await addComponent(node.api);
  const copy = await copyOf('components', owner);
  const input = { url: '/render', token: 'a' };
  const error = { code: 'invalid_request', detail: 'token must be left out, since url carries it.' };
  expect(() => componentVerdict(copy, input, { now: 0, keyTime: 0 })).toThrow(InputError);
  for (const route of ['verify', 'explain'])
    expect(await node.api.call('POST', `${owner.path}/${route}`, input)).toMatchObject({
      status: 400,
      body: error,
    });
  const { results } = await node.api.post(`${owner.path}/verify/batch`, { items: [input, {}] });
  expect(results).toEqual([
    { valid: false, error },
    { valid: false, code: 'malformed' },
  ]);
});
