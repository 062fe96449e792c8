import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { cliFor } from '../support/cli.js';
import { nodeForFile } from '../support/node.js';
import { addCaller, addComponent, addPortal } from '../support/owners.js';

const node = nodeForFile({ clock: { now: Date.now } });
const cli = cliFor(node);

/** The command line, with a colleague who acts just before each of its writes. */
async function overtakenBy(colleague) {
  const proxy = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const body = method === 'GET' ? undefined : await buffer(request);
    if (body) await colleague();
    const passed = Object.entries(headers).filter(([name]) => /^(authorization|content-type|if-)/.test(name));
    const answer = await fetch(node.url + url, { method, body, headers: passed });
    response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.text());
  });
  await new Promise((resolve) => proxy.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void proxy.close());
  return cliFor({ url: `http://127.0.0.1:${proxy.address().port}` });
}

const once = (act) => {
  let done;
  return () => (done ??= act());
};

test('a limited grant is shown in words, outlives other edits, and is undone only with consent', async () => {
  const { label, name } = await addPortal(node.api);
  const grants = async () => (await node.api.get('/v1/callers/web')).grants;
  const limited = { actions: ['sign'], on: label, where: { user: ['guest-*'] } };
  const env = { KEYLOFT_API_KEY: await cli.output(`caller create web --grant sign:${label}:user=guest-*`) };
  expect(await cli.output('whoami', { env })).toContain(
    '  The user must start with "guest-".\n  No roles are allowed.',
  );
  expect(await cli.output(`portal show ${name}`)).toMatch(
    /admin +sign, .*see the secret\nweb +sign, within limits/,
  );

  expect(await cli.output('caller update web --add-grant read:*/shop-*')).toContain(
    'On every owner whose name starts with "shop-", it may read',
  );
  for (const flag of ['--add-grant', '--grant'])
    expect(await cli.run(`caller update web ${flag} sign:${label}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`without the limits of sign:${label}:user=guest-*`),
    });
  expect(await grants()).toEqual([limited, { actions: ['read'], on: '*/shop-*' }]);
  await cli.output(`caller update web --grant sign:${label} --yes`);
  expect(await grants()).toEqual([{ actions: ['sign'], on: label }]);
  expect((await cli.run(`caller update web --add-grant sign:${label}:user=a`)).stderr).toMatch(/^Warning/);
});

test("an edit of grants or of a policy keeps a colleague's change, and gives up in the end", async () => {
  const { label } = await addComponent(node.api);
  const { name } = await addCaller(node.api, ['sign', 'verify'], label);
  const [caller, narrowed] = [`/v1/callers/${name}`, { actions: ['verify'], on: label }];
  const first = await overtakenBy(once(() => node.api.patch(caller, { grants: [narrowed] })));
  await first.output(`caller update ${name} --add-grant read:*`);
  expect((await node.api.get(caller)).grants).toEqual([narrowed, { actions: ['read'], on: '*' }]);

  const second = await overtakenBy(once(() => cli.output(`policy set ${label} --grace 1d`)));
  expect(await second.json(`policy set ${label} --stage-every 90d`)).toMatchObject({
    graceSeconds: 86_400,
    stageEverySeconds: 7_776_000,
  });

  let rate = 0;
  const always = await overtakenBy(() => node.api.patch(caller, { ratePerSecond: ++rate }));
  expect(await always.run(`caller update ${name} --remove-grant read:*`)).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('Nothing was changed'),
  });
  expect(rate).toBe(6);
});

test('descriptions and labels are set, removed, searched and shown', async () => {
  await addPortal(node.api);
  await cli.output(
    'portal register de --portal-id 1 --label team=shop --label tier=a=b --description Germany',
  );
  await cli.output(
    'caller create de --grant read:* --label team=shop --label tier=a=b --description Germany',
  );
  await cli.output('key add portals/de');
  expect(await cli.output('status')).toContain('portals/de (team=shop tier=a=b): ');
  for (const noun of ['portal', 'caller']) {
    expect(await cli.output(`${noun} show de`)).toMatch(/Description +Germany\nLabels +team=shop tier=a=b/);
    expect(await cli.output(`${noun} list --label team=shop --label tier --all`)).toMatch(
      /^NAME.*LABELS\nde .*team=shop tier=a=b$/,
    );
    const { description, labels } = await cli.json(
      `${noun} update de --remove-label tier --description none`,
    );
    expect([description, labels]).toEqual([null, { team: 'shop' }]);
  }
  for (const flags of ['--label team', '--label a=b --remove-label a'])
    expect((await cli.run(`portal update de ${flags}`)).status).toBe(2);
});

test('a component needs no site, and entitlements come and go singly', async () => {
  const urls = '--render-url https://example.com/r --settings-url https://example.com/s';
  expect(await cli.output(`component register bare ${urls}`)).not.toContain('Instance ID');
  await cli.output('instance provision bare a.example --entitlements maps,radar');
  const flags = '--add-entitlements tides --remove-entitlements maps';
  expect((await cli.json(`instance provision bare a.example ${flags}`)).entitlements).toEqual([
    'radar',
    'tides',
  ]);
});
