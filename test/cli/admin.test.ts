import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cliFor } from '../support/cli.js';
import { DAY, nodeForFile, nodeForTest, stillClock } from '../support/node.js';
import { addApplication, addCaller, addComponent, addPortal, SITE } from '../support/owners.js';
import { scratchFolder } from '../support/processes.js';

const node = nodeForFile({ clock: { now: Date.now } });
const cli = cliFor(node);

test('a rotation, step by step, shows who still uses the old key', async () => {
  const clock = stillClock(Date.now());
  const own = await nodeForTest({ clock });
  const { run, output } = cliFor(own);
  const widget = await addComponent(own.api);
  const { label } = widget;
  const shop = await addCaller(own.api, ['sign', 'verify']);
  const { token } = await shop.api.post(`${widget.path}/sign`, { siteDomain: SITE });
  expect(await output('status')).toContain('nothing needs attention');

  const secret = /Secret +(\S+)/.exec(await output(`key add ${label}`))[1];
  expect(await output(`key reveal ${label} 2`)).toBe(secret);
  expect(await output('status')).toMatch(new RegExp(`Keys awaiting promotion: 1[^]*${label} +2`));

  await output(`key promote ${label} 2 --grace 7d`);
  expect((await own.api.get(`${widget.path}/keys`)).items[0].retireAt).toBe(
    new Date(clock.now() + 7 * DAY).toISOString(),
  );
  expect(await output(`key list ${label}`)).toContain(
    `Key 1: Not safe to retire. Key 1 was used in the last 24 hours by ${shop.name}`,
  );
  expect(await output(`key usage ${label} --from 12h`)).toMatch(new RegExp(`UTC +1 +${shop.name} +1 +0 +0`));

  expect(await run(`key disable ${label} 1 --yes`)).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(new RegExp(`${shop.name}.*--force`)),
  });
  await output(`key disable ${label} 1 --yes --force`);
  await shop.api.post(`${widget.path}/verify`, { token });
  expect(await output(`key list ${label}`)).toContain(
    `Not safe to destroy: its tokens still arrive from ${shop.name}`,
  );
  expect((await run(`key destroy ${label} 1`)).stderr).toMatch(/^Warning: Not safe to destroy/);
  await expect.poll(() => output('status')).toContain('Refusals on disabled keys: 1');

  await output(`key enable ${label} 1`);
  expect(await widget.fate({ token })).toBe('valid');
  await output(`key rotate ${label} --disable-others --expected-primary 2 --yes`);
  await output(`key destroy ${label} 1 --yes`);
  expect(await widget.states()).toEqual(['destroyed', 'disabled', 'primary']);
});

test.each([
  [3, 'May be safe to retire: last used 3 days ago'],
  [30, 'Looks safe to retire: last used 30 days ago'],
])('a key that has been idle for %i days: %s', async (days, advice) => {
  const own = await nodeForTest({ clock: stillClock(Date.now() - days * DAY) });
  const portal = await addPortal(own.api);
  await portal.sign({ user: 'ada' });
  await own.api.post(`${portal.path}/rotate`);
  own.clock.set(Date.now());
  expect(await cliFor(own).output(`key list ${portal.label}`)).toContain(`Key 1: ${advice}`);
});

test('without a terminal, a destructive command changes nothing unless given --yes', async () => {
  const widget = await addComponent(node.api);
  const application = await addApplication(node.api);
  const portal = await addPortal(node.api);
  const caller = await addCaller(node.api, ['read']);
  await node.api.put(`${widget.path}/instances/blog.example.com`);
  await node.api.post(`${widget.path}/rotate`);
  const entries = async () => (await node.api.get('/v1/audit/verify')).entries;
  for (const command of [
    `key disable ${widget.label} 1`,
    `key destroy ${widget.label} 1`,
    `key rotate ${widget.label} --disable-others`,
    `key rotate ${portal.label}`,
    `instance revoke ${widget.name} blog.example.com`,
    `instance revoke-id ${widget.name} ${widget.instance.instanceId}`,
    `endpoint delete ${application.name} helloworld`,
    `component delete ${widget.name}`,
    `caller rotate ${caller.name}`,
    `caller delete ${caller.name}`,
    // Last, since the schedule adds an entry of its own once the grace has ended.
    `key rotate ${application.label} --grace 0`,
  ]) {
    const before = await entries();
    expect(await cli.run(command, { input: 'y\n' }), command).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Pass --yes'),
    });
    expect(await entries(), command).toBe(before);
    await cli.output(`${command} --yes`);
    expect(await entries(), command).toBeGreaterThan(before);
  }
});

test('durations are read and shown with units, and a policy keeps the steps that are not named', async () => {
  const { label, path, name } = await addComponent(node.api);
  await cli.output(`policy set ${label} --stage-every 2w --destroy-after 1d12h --grace 12h`);
  await cli.output(`policy set ${label} --grace none`);
  expect(await node.api.get(`${path}/rotation-policy`)).toMatchObject({
    stageEverySeconds: 1_209_600,
    destroyAfterSeconds: 129_600,
    graceSeconds: null,
  });
  expect(await cli.output(`policy show ${label}`)).toMatch(
    /Stage every +14d[^]*Destroy after +1d12h[^]*Due in 14 days/,
  );
  expect(await cli.run(`policy set ${label} --grace 7`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('unit'),
  });

  await cli.output(`component update ${name} --max-age 90m --edit-max-age none`);
  expect(await node.api.get(path)).toMatchObject({ maxAgeSeconds: 5400, editMaxAgeSeconds: null });
  expect(await cli.output(`component show ${label}`)).toMatch(/Max age +1h30m/);
});

test('a switch that is not named keeps its value', async () => {
  const { name, path } = await addPortal(node.api);
  await cli.output(`portal update ${name} --no-strict-roles --strict-users`);
  await cli.output(`portal update ${name} --tolerance-days 2`);
  expect(await node.api.get(path)).toMatchObject({
    strictRoles: false,
    strictUsers: true,
    filters: false,
    toleranceDays: 2,
  });
});

test('lists page, search and print the JSON of the API', async () => {
  for (const name of ['paged-a', 'paged-b', 'paged-c']) await addPortal(node.api, { name });
  const first = await cli.run('portal list --search paged --limit 2');
  expect(first.stdout).toMatch(/^NAME +PORTAL ID.*\npaged-a +12345.*\npaged-b .*\n$/);
  const [more] = /--after \S+/.exec(first.stderr);
  expect(await cli.output(`portal list --search paged ${more}`)).toMatch(/^NAME.*\npaged-c .*$/);
  expect(await cli.json('portal list --search paged --all')).toEqual(
    await node.api.get('/v1/portals?q=paged'),
  );
});

test('instances are provisioned, listed and revoked', async () => {
  const { name } = await addComponent(node.api);
  const { instanceId } = await cli.json(
    `instance provision ${name} blog.example.com --entitlements pro,maps`,
  );
  expect(await cli.output(`instance list ${name}`)).toMatch(
    new RegExp(`blog.example.com +${instanceId} +no +pro, maps`),
  );
  await cli.output(`instance revoke ${name} blog.example.com -y`);
  expect((await cli.json(`instance show ${name} blog.example.com`)).revoked).toBe(true);
  expect(await cli.output(`instance revocations ${name}`)).toContain(instanceId);
});

test("a new caller's API key is all that goes to standard output", async () => {
  const env = {
    KEYLOFT_API_KEY: await cli.output(
      'caller create shop --grant sign,verify:portals/* --grant read:* --expires-at 90d',
    ),
  };
  expect(await cli.output('whoami', { env })).toMatch(
    /Caller +shop\nGrants +sign,verify:portals\/\* read:\*/,
  );
  expect((await cli.run('status', { env })).status).toBe(0);
  expect((await cli.run('caller list', { env })).status).toBe(3);

  await cli.output('caller update shop --rate-per-second 500');
  await cli.output('caller rotate shop --grace 1h');
  expect((await cli.run('whoami', { env })).status).toBe(0);
  expect(await cli.output('caller show shop')).toMatch(/Rate a second +500\nOld API key works until/);
  expect(await cli.output('caller list --search shop')).toContain('in 90 days');
  expect(await cli.output('audit list --target callers/shop --from 1h')).toMatch(
    /caller\.rotate[^]*caller\.create/,
  );
});

test('the service reports on itself, and a broken audit chain exits with 1', async () => {
  const own = await nodeForTest();
  const { run, output, json } = cliFor(own);
  await addPortal(own.api);
  expect(await output('health', { env: { KEYLOFT_API_KEY: 'wrong' } })).toContain('serves tokens');
  expect(await output('node list')).toContain('current');
  expect(await output('metrics')).toContain('keyloft_database_connected 1');
  expect(await output('root-key show')).toContain((await own.api.get('/v1/root-key')).fingerprint);
  expect(await json('root-key rotate --yes')).toMatchObject({ keys: 1 });
  expect(await output('audit verify')).toContain('The audit chain holds');
  await own.sql(`UPDATE audit SET caller = 'nobody' WHERE seq = 2`);
  expect(await run('audit verify')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('entry 2 was altered'),
  });
});

test('a backup replaces an earlier backup unasked, and no other file', async () => {
  const file = join(scratchFolder(), 'root.key');
  writeFileSync(file, 'the only copy');
  expect(await cli.run(`backup ${file}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not a backup'),
  });
  expect(readFileSync(file, 'utf8')).toBe('the only copy');
  await cli.output(`backup ${file} --yes`);
  expect((await cli.run(`backup ${file}`)).status).toBe(0);
});
