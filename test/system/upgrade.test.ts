import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRemoteJWKSet, jwtVerify } from 'jose';
import { expect, test } from 'vitest';
import { VERSION } from '../../src/platform/config/version.js';
import { ADMIN_KEY } from '../support/api.js';
import { createDatabase } from '../support/database.js';
import { addApplication, addCaller, addIssuer, importXml, KINDS, securityXml } from '../support/owners.js';
import { freePort, keyloft, outside, ROOT, scratchFolder, serve } from '../support/processes.js';
import { released, VERSIONS } from '../support/released-nodes.js';
import { traffic } from '../support/traffic.js';

const STEPS = /^## Steps\n([^]*?)^## /m.exec(readFileSync(join(ROOT, 'docs/upgrading.md'), 'utf8'))[1];

/** Runs the `keyloft` command that a numbered step names, and returns what it prints. */
async function runStep(number, program, url, cwd) {
  const step = STEPS.split(/^(?=\d\. )/m).find((text) => text.startsWith(`${number}. `));
  const args = /`keyloft ([^`]+)`/.exec(step)[1].split(' ');
  const ended = await program(args, { KEYLOFT_URL: url, KEYLOFT_API_KEY: ADMIN_KEY }, { cwd }).ended;
  expect(ended, step).toMatchObject({ status: 0 });
  return ended.stdout;
}

/** An owner of each kind that the release has, each with a token that the release has signed. */
async function addOwners(api, version) {
  const pair = { kind: 'issuers', add: addIssuer, fields: { audience: 'orders' }, published: true };
  const owners = [];
  for (const { add, ...sort } of version === '0.1.0' ? KINDS.slice(0, 3) : [...KINDS, pair]) {
    const { path, sign } = await add(api);
    const proofOf = ({ token, headers }) => (sort.kind === 'webhooks' ? { headers } : { token });
    owners.push({ ...sort, path, proofOf, earlier: await sign(sort.fields) });
  }
  return owners;
}

async function expectEarlierTokens(api, owners) {
  for (const { path, fields, proofOf, earlier } of owners)
    expect(await api.post(`${path}/verify`, { ...fields, ...proofOf(earlier) })).toMatchObject({
      valid: true,
    });
}

test.for(VERSIONS)(
  'the upgrade steps, run on nodes of %s under traffic, fail no token',
  { timeout: 600_000 },
  async (version, context) => {
    const [old, database, folder] = [
      await released(version, context),
      await createDatabase(),
      scratchFolder(),
    ];
    const settings = [];
    const nodes = [];
    for (const index of [0, 1]) {
      settings[index] = outside(database, { KEYLOFT_PORT: String(await freePort()) });
      nodes[index] = await old.serve(settings[index]);
    }
    const urls = nodes.map(({ url }) => url);
    const owners = await addOwners(nodes[0].api, version);
    const imported = await addApplication(nodes[0].api);
    await importXml(nodes[0].api, imported.path, securityXml('an old secret from a file'));
    const { apiKey } = await addCaller(nodes[0].api, ['sign', 'verify']);
    const load = traffic(urls, apiKey, owners);
    const replace = async (index) => {
      load.replacing = urls[index];
      expect(await nodes[index].stop()).toMatchObject({ status: 0 });
      nodes[index] = await serve(settings[index]);
      await nodes[index].api.get('/readyz');
      await load.flows();
      load.replacing = undefined;
      await load.flows();
    };
    const versions = async () =>
      (await runStep(3, keyloft, urls[0], folder)).match(/(?<= )\d+\.\d+\.\d+(?= |$)/gm).sort();

    await load.flows();
    await runStep(1, old.keyloft, urls[0], folder);

    await replace(0);
    expect(await versions()).toEqual([version, VERSION]);
    await expect(old.serve(outside(database))).rejects.toThrow(/newer/);
    // Each version obeys a change that the other makes.
    for (const [index, { path }] of owners.slice(0, 2).entries()) {
      await nodes[index].api.post(`${path}/rotate`);
      const { fields } = owners[index];
      expect(await nodes[1 - index].api.post(`${path}/sign`, fields)).toMatchObject({ keyVersion: 2 });
    }
    await load.flows();

    await replace(1);
    expect(await versions()).toEqual([VERSION, VERSION]);
    expect(await runStep(4, keyloft, urls[1], folder)).toContain(`keyloft key promote ${imported.label} 2`);
    await nodes[1].api.post(`${imported.path}/keys/2/disable`);
    await runStep(5, keyloft, urls[1], folder);
    await load.flows();
    await load.stop();
    expect(load.failures).toEqual([]);
    for (const { path, earlier } of owners.filter(({ published }) => published))
      await jwtVerify(earlier.token, createRemoteJWKSet(new URL(`${urls[1]}${path}/jwks.json`)));

    // The way back.
    const back = outside(await createDatabase());
    const restore = (file) => old.keyloft(['restore', file], back, { cwd: folder }).ended;
    expect((await restore('after-upgrade.backup')).stderr).toContain('newer');
    expect(await restore('before-upgrade.backup')).toMatchObject({ status: 0 });
    await expectEarlierTokens((await old.serve(back)).api.as(apiKey), owners);
  },
);
