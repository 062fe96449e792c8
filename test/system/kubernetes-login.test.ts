import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeProtectedHeader } from 'jose';
import { expect, test } from 'vitest';
import { Keyloft } from '../../src/client/index.js';
import { clusterForTest } from '../support/kubernetes.js';
import { nodeForTest, SECOND, stillClock } from '../support/node.js';
import { addPortal, concernsOf } from '../support/owners.js';
import { ROOT } from '../support/processes.js';
import { trusting } from '../support/providers.js';

const MINUTE = 60 * SECOND;
const [SERVER, SIDECAR] = ['kubernetes.yaml', 'kubernetes-sidecar.yaml'].map((name) =>
  join(ROOT, 'examples/deploy', name),
);
const ACCOUNT = 'system:serviceaccount:shop:forms';

// One test, since a cluster takes long to start.
test(
  'a service account logs in, and goes on across a new token and a new signing key; others are refused',
  { timeout: 400_000 },
  async () => {
    const { issuer, ca, kubectl, addSigningKey, write } = await clusterForTest();
    const inShop = (...args) => kubectl('--namespace=shop', ...args);
    const tokenOf = (account, ...flags) => inShop('create', 'token', account, ...flags);

    // The shipped manifests make the accounts. An unknown field fails, and so does a pod that is not "restricted".
    await kubectl('create', 'namespace', 'shop');
    await kubectl('label', 'namespace', 'shop', 'pod-security.kubernetes.io/warn=restricted');
    await inShop('apply', '--validate=strict', '--warnings-as-errors', '-f', SERVER, '-f', SIDECAR);
    const podOf = async (name) =>
      JSON.parse(await inShop('get', 'deployment', name, '--output=json')).spec.template.spec;
    const [ours, theirs] = [await podOf('keyloft'), await podOf('forms')];
    const { audience } = theirs.volumes.find(({ projected }) => projected).projected.sources[0]
      .serviceAccountToken;

    // The files that the kubelet would give Keyloft's pod. Its account has no role but those that every account has.
    const files = {
      caFile: write('ca.crt', ca),
      tokenFile: write('token', await tokenOf(ours.serviceAccountName)),
    };
    const [shipped] = JSON.parse(
      ours.containers[0].env.find(({ name }) => name === 'KEYLOFT_IDENTITY_PROVIDERS').value,
    );
    const jwksUrl = issuer + new URL(shipped.jwksUrl).pathname;
    const discovering = { name: 'cluster', issuer, audience, ...files };

    // Ahead, so that no token that the cluster makes during the test comes from the future.
    const clock = stillClock(Date.now() + 7 * MINUTE);
    const { api, url, database, logs } = await nodeForTest({
      clock,
      env: trusting({ settings: discovering }),
    });
    const portal = await addPortal(api);
    await api.post('/v1/callers', {
      name: 'forms',
      apiKey: false,
      grants: [{ actions: ['sign'], on: portal.label }],
      identities: [{ provider: 'cluster', claims: { sub: [ACCOUNT], '/kubernetes.io/namespace': ['shop'] } }],
    });

    const project = async (minutes) =>
      write(
        'projected',
        await tokenOf(theirs.serviceAccountName, `--audience=${audience}`, `--duration=${minutes}m`),
      );
    const identityTokenFile = await project(10);
    const projected = () => readFileSync(identityTokenFile, 'utf8');
    const keyloft = new Keyloft({ url, caller: 'forms', identityTokenFile });
    const signs = async () => {
      const { token } = await keyloft.portal(portal.name).sign({ user: 'ada' });
      return portal.fate({ user: 'ada', token });
    };
    const logIn = (at, token) => at.as(null).call('POST', '/v1/login', { caller: 'forms', token });
    const refusalOf = async (token) => {
      expect((await logIn(api, token)).status).toBe(401);
      const { code, detail } = JSON.parse(logs.findLast((line) => line.includes('A login was refused')));
      return `${code}: ${detail}`;
    };
    expect(await signs()).toBe('valid');
    const first = projected();

    await inShop('create', 'serviceaccount', 'other');
    expect(await refusalOf(await tokenOf('other', `--audience=${audience}`))).toMatch(
      /^claim_mismatch: .*"system:serviceaccount:shop:other"/,
    );
    expect(await refusalOf(await tokenOf('forms', '--audience=vault'))).toMatch(/^wrong_audience: .*"vault"/);
    // The token that a pod gets by default is for the API server.
    expect(await refusalOf(await tokenOf('forms'))).toMatch(/^wrong_audience: /);

    // Each step outlasts both the login's key and the token before.
    await project(30);
    clock.advance(16 * MINUTE);
    expect(await refusalOf(first)).toMatch(/^expired: /);
    expect(await signs()).toBe('valid');
    const second = projected();

    await addSigningKey();
    await project(60);
    expect(decodeProtectedHeader(projected()).kid).not.toBe(decodeProtectedHeader(second).kid);
    clock.advance(16 * MINUTE);
    expect(await signs()).toBe('valid');
    expect(await refusalOf(second)).toMatch(/^expired: /);
    expect(await concernsOf(api, 'providers/cluster')).toEqual([]);

    const nodeWith = async (settings) =>
      (await nodeForTest({ database, clock, env: trusting({ settings }) })).api;
    const asShipped = await nodeWith({ ...shipped, issuer, jwksUrl, ...files });
    expect((await logIn(asShipped, projected())).body.subject).toBe(`cluster:${ACCOUNT}`);

    for (const [missing, cause] of [
      ['caFile', /a CA that Keyloft does not trust.*caFile/],
      ['tokenFile', /answered 403.*tokenFile/],
    ]) {
      const lacking = await nodeWith({ ...discovering, [missing]: undefined });
      expect((await logIn(lacking, projected())).status).toBe(503);
      expect(await concernsOf(lacking, 'providers/cluster')).toMatchObject([
        { code: 'provider_failing', severity: 'urgent', detail: expect.stringMatching(cause) },
      ]);
    }
  },
);
