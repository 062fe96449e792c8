import { expect, test } from 'vitest';
import { placeFor } from '../support/agent.js';
import { ADMIN_KEY } from '../support/api.js';
import { cliFor } from '../support/cli.js';
import { nodeForFile } from '../support/node.js';
import { addApplication } from '../support/owners.js';
import { keyloft } from '../support/processes.js';

const node = nodeForFile();
const cli = cliFor(node);

async function declared() {
  const owner = await addApplication(node.api);
  await node.api.put(`${owner.path}/holders/partner`, {});
  return owner;
}

async function waitingRotation({ label }) {
  const env = { KEYLOFT_URL: node.url, KEYLOFT_API_KEY: ADMIN_KEY };
  const rotation = keyloft(['key', 'rotate', label, '--wait'], env);
  await expect.poll(() => rotation.output.stderr).toContain('Waiting for partner.');
  return rotation;
}

test('the advice at registering declares a holder, which a rotation then waits for', async () => {
  const { stderr } = await cli.run('application register forms');
  const add = /keyloft (holder add .*)/.exec(stderr)[1];
  expect(await cli.output(`${add} --note Ada`)).toBe('openendpoints has key 1 of applications/forms.');
  expect(await cli.run('key rotate applications/forms')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/is now staged\. .* once these holders have it: openendpoints\./),
    stderr: expect.stringMatching(/holder confirm applications\/forms openendpoints[^]*To call it off/),
  });
  expect(await cli.output('key list applications/forms')).toContain('not level: openendpoints');
  expect(await cli.output('holder list applications/forms')).toMatch(
    /openendpoints +declared .* behind .* Ada/,
  );
  expect(
    await cli.output('holder confirm applications/forms openendpoints --has 1,2 --signs-with 1'),
  ).toMatch(/has keys 1, 2 .* signs with key 1\.\nKey 2 is now primary\./);
  expect((await cli.run('holder accept applications/forms openendpoints -y')).stderr).toContain('not ahead');
  expect((await cli.run('holder remove applications/forms openendpoints')).status).toBe(2);
  await cli.output('holder remove applications/forms openendpoints --yes');
  expect((await node.api.get('/v1/applications/forms/holders')).items).toEqual([]);
});

test.each([
  ['portal register shop --portal-id 1', 'holder add portals/shop oxomi'],
  ['webhook register orders', 'holder add webhooks/orders receiver'],
])('keyloft %s advises declaring the other side', async (command, advice) => {
  expect((await cli.run(command)).stderr).toContain(`keyloft ${advice}`);
  expect(await cli.output(advice)).toContain('has key 1');
});

test('--wait shows the secret at once, and ends when the key is promoted', async () => {
  const owner = await declared();
  const rotation = await waitingRotation(owner);
  const { secret } = await node.api.post(`${owner.path}/keys/2/reveal`);
  expect(rotation.output.stdout).toContain(secret);
  await node.api.post(`${owner.path}/holders/partner/confirm`, { has: [1, 2] });
  expect(await rotation.ended).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/is now primary\.\n$/),
  });
});

test('--wait fails if the promotion is called off or takes too long, and --force does not wait', async () => {
  const owner = await declared();
  const rotation = await waitingRotation(owner);
  await node.api.post(`${owner.path}/keys/2/disable`);
  expect(await rotation.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('called off') });
  const late = await cli.run(`key rotate ${owner.label} --timeout 1s --json`);
  expect(late).toMatchObject({ status: 1, stderr: expect.stringContaining('still pending') });
  expect(JSON.parse(late.stdout)).toMatchObject({ version: 3, state: 'staged', secret: expect.any(String) });
  expect((await cli.json(`key rotate ${owner.label} --force --wait`)).state).toBe('primary');
});

test('promote --at names the time, and the holders that it also waits for', async () => {
  const owner = await declared();
  await node.api.post(`${owner.path}/keys`);
  const promote = `key promote ${owner.label} 2 --at 2030-01-31T12:00:00Z`;
  expect(await cli.output(promote)).toMatch(
    /staged\. Keyloft promotes it at 2030-01-31 12:00:00 UTC.*: partner\./,
  );
  expect(await cli.output(`${promote} --force`)).toMatch(/promotes it at 2030-01-31 12:00:00 UTC\.$/);
});

test('nobody with a synced holder is told to deploy by hand', async () => {
  const owner = await addApplication(node.api);
  const place = placeFor(node, owner);
  place.start();
  await expect.poll(place.holder).toMatchObject({ has: [1] });
  for (const command of ['rotate --wait', 'add', 'rotate --disable-others --yes']) {
    const { status, stderr } = await cli.run(`key ${command} ${owner.label}`);
    expect(status, stderr).toBe(0);
    expect(stderr).toContain('agent will get this by sync');
    expect(stderr).not.toMatch(/deploy|export|replace the secret/i);
  }
});
