import { inspect } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Keyloft, KeyloftError } from '../../../src/client/index.js';
import { SyncDesk } from '../../../src/core/holders/sync/sync-desk.js';
import { UsageWriter } from '../../../src/core/usage/usage-writer.js';
import { ADMIN_KEY } from '../../support/api.js';
import { holdersOf } from '../../support/holders.js';
import { nodeForFile, nodeForTest } from '../../support/node.js';
import {
  addApplication,
  addCaller,
  addComponent,
  addPortal,
  addWebhook,
  KINDS,
  SITE,
  tokenOf,
} from '../../support/owners.js';
import { freePort, launch, ROOT } from '../../support/processes.js';

const realNow = Date.now;
const clock = { now: realNow };
const node = nodeForFile({ clock });
const FOR_SITE = { siteDomain: SITE };

/** A client that may only hold. `wire.tamper` stands between it and the node. */
async function holderAt({ url, api } = node) {
  const caller = await addCaller(api, ['hold']);
  const wire = { calls: [], tamper: (send) => send() };
  const keyloft = new Keyloft({
    url,
    apiKey: caller.apiKey,
    fetch(target, init) {
      const body = JSON.parse(init.body ?? '{}');
      wire.calls.push(body);
      return wire.tamper(() => fetch(target, init), body);
    },
  });
  async function hold({ label }, options?) {
    const held = await keyloft.owner(...label.split('/')).hold(options);
    onTestFinished(() => held.close());
    return held;
  }
  return { caller, keyloft, wire, hold };
}

const fateOf = (held, input) =>
  held.verify(input).then(
    ({ code = 'valid' }) => code,
    ({ code }) => code,
  );
const becomes = (held, input, fate) => expect.poll(() => fateOf(held, input), { timeout: 20_000 }).toBe(fate);
const confirmed = (owner, has) => expect.poll(() => holdersOf(node.api, owner)).toMatchObject([{ has }]);
const cutOff = () => Promise.reject(new TypeError('fetch failed'));

/** As after a sleep of the machine. The node's clock stays. */
function skipAhead(ms) {
  const before = Date.now() - realNow();
  const spy = vi.spyOn(Date, 'now').mockImplementation(() => realNow() + before + ms);
  onTestFinished(() => spy.mockRestore());
}

test.each(KINDS)(
  '$kind: it follows a rotation and a leak, and close() removes it',
  async ({ add, fields }) => {
    const owner = await add(node.api);
    const held = await (await holderAt()).hold(owner);
    const old = await tokenOf(owner, fields);
    expect(await held.verify(old)).toEqual(await owner.verify(old));
    await node.api.post(`${owner.path}/rotate`);
    await expect.poll(owner.states).toEqual(['retiring', 'primary']);
    expect(await held.verify(await tokenOf(owner, fields))).toMatchObject({ valid: true, keyVersion: 2 });
    expect(await fateOf(held, old)).toBe('valid');
    await node.api.post(`${owner.path}/rotate`, { disableOthers: true });
    await becomes(held, old, 'bad_signature');
    await confirmed(owner, [3]);
    await held.close();
    expect(await holdersOf(node.api, owner)).toEqual([]);
    expect(await fateOf(held, old)).toBe('stale');
  },
);

test('a revocation outlasts later deliveries, and a new endpoint arrives', async () => {
  const [widget, forms] = [await addComponent(node.api), await addApplication(node.api)];
  const { hold } = await holderAt();
  const [heldWidget, heldForms] = await Promise.all([hold(widget), hold(forms)]);
  const input = await tokenOf(widget, FOR_SITE);
  await node.api.delete(`${widget.path}/instances/${SITE}`);
  await becomes(heldWidget, input, 'revoked');
  await node.api.post(`${widget.path}/keys`);
  await confirmed(widget, [1, 2]);
  expect(await fateOf(heldWidget, input)).toBe('revoked');
  await node.api.put(`${forms.path}/endpoints/later`, { includeInHash: [] });
  await becomes(heldForms, await tokenOf(forms, { endpoint: 'later' }), 'valid');
});

test('hold() rejects with the cause, and one bad owner does not fail the others', async () => {
  const [mine, other] = [await addPortal(node.api), await addPortal(node.api)];
  const { apiKey } = await addCaller(node.api, ['hold'], mine.label);
  const keyloft = new Keyloft({ url: node.url, apiKey });
  const outcomes = await Promise.allSettled([
    keyloft.portal(other.name).hold(),
    keyloft.portal('no name').hold(),
    keyloft.portal(mine.name).hold({ leaseSeconds: 86_401 }),
    keyloft.portal(mine.name).hold({ holder: 'web-1' }),
    new Keyloft({ url: node.url, apiKey: ADMIN_KEY }).portal('nobody').hold(),
    new Keyloft({ url: `http://127.0.0.1:${await freePort()}`, retries: 0 }).portal('shop').hold(),
  ]);
  expect(outcomes.map(({ reason, value }) => reason?.code ?? value.holder)).toEqual([
    'forbidden',
    'invalid_request',
    'invalid_request',
    'web-1',
    'not_found',
    'unreachable',
  ]);
  expect(outcomes[0].reason.message).toContain('hold');
  const twin = new Keyloft({ url: node.url, apiKey }).portal(mine.name);
  await expect(twin.hold({ holder: 'web-1' })).rejects.toMatchObject({ code: 'holder_busy' });
  await outcomes[3].value.close();
});

test('cut off, it ends a grace on time, is stale after its lease, and comes back by itself', async () => {
  const owner = await addComponent(node.api);
  const { hold, wire } = await holderAt();
  const old = await tokenOf(owner, FOR_SITE);
  await node.api.post(`${owner.path}/rotate`, { graceSeconds: 300 });
  const input = await tokenOf(owner, FOR_SITE);
  wire.tamper = (send, { waitSeconds }) => (wire.calls.length === 1 && waitSeconds === 0 ? send() : cutOff());
  const errors = [];
  const held = await hold(owner, { onError: ({ code }) => errors.push(code) });
  await expect.poll(() => errors).toContain('unreachable');
  const fates = () => Promise.all([fateOf(held, old), fateOf(held, input)]);
  expect(await fates()).toEqual(['valid', 'valid']);
  skipAhead(800_000);
  expect(await fates()).toEqual(['key_disabled', 'valid']);
  skipAhead(-800_000);
  expect(await fates()).toEqual(['key_disabled', 'valid']);
  skipAhead(100_000);
  const error = await held.verify(input).catch((caught) => caught);
  expect(error).toBeInstanceOf(KeyloftError);
  expect(error).toMatchObject({ code: 'stale', cause: { code: 'unreachable' } });
  const request = new Request(`http://site/render?instance=${encodeURIComponent(input.token)}`);
  expect((await held.admit(request, { endpoint: 'render', onError: () => undefined })).status).toBe(503);
  await expect(hold(owner)).rejects.toMatchObject({ code: 'stale' });
  wire.tamper = (send) => send();
  await becomes(held, input, 'valid');
});

test('the lease runs from when a call was sent, and not from its answer', async () => {
  const owner = await addComponent(node.api);
  const { hold, wire } = await holderAt();
  const input = await tokenOf(owner, FOR_SITE);
  wire.tamper = (send) => (wire.calls.length === 1 ? send().finally(() => skipAhead(600_000)) : cutOff());
  const held = await hold(owner);
  expect(await fateOf(held, input)).toBe('valid');
  skipAhead(300_000);
  expect(await fateOf(held, input)).toBe('stale');
});

test('a refused owner keeps its keys to the end of its lease, and does not hold up the others', async () => {
  const [kept, lost] = [await addComponent(node.api), await addComponent(node.api)];
  const { hold, caller } = await holderAt();
  const errors = [];
  const onError = ({ code }) => errors.push(code);
  const [heldKept, heldLost] = await Promise.all([
    hold(kept, { leaseSeconds: 86_400 }),
    hold(lost, { onError }),
  ]);
  const [one, other] = [await tokenOf(kept, FOR_SITE), await tokenOf(lost, FOR_SITE)];
  await node.api.patch(`/v1/callers/${caller.name}`, { grants: [{ actions: ['hold'], on: kept.label }] });
  await expect.poll(() => errors).toContain('forbidden');
  await node.api.delete(`${kept.path}/instances/${SITE}`);
  await becomes(heldKept, one, 'revoked');
  expect(await fateOf(heldLost, other)).toBe('valid');
  skipAhead(900_000);
  expect([await fateOf(heldKept, one), await fateOf(heldLost, other)]).toEqual(['revoked', 'stale']);
});

test('a removed holder starts afresh, and a deleted owner is dropped at once', async () => {
  const owner = await addComponent(node.api);
  const held = await (await holderAt()).hold(owner);
  const input = await tokenOf(owner, FOR_SITE);
  await node.api.delete(`${owner.path}/holders/${held.holder}`);
  await confirmed(owner, [1]);
  await becomes(held, input, 'valid');
  await node.api.delete(`${owner.path}?force=true`);
  await becomes(held, input, 'stale');
});

test('when Keyloft has gone back in time, it keeps its keys until a person accepts', async () => {
  const owner = await addComponent(node.api);
  const { hold, wire } = await holderAt();
  const input = await tokenOf(owner, FOR_SITE);
  // The first answer is that of a future which the database has lost.
  wire.tamper = async (send) => {
    if (wire.calls.length > 1) return send();
    const answer = await (await send()).json();
    answer.owners[0].revision += 1e9;
    answer.owners[0].details.revoked = [owner.instance.instanceId];
    answer.owners[0].detailsTag = 'of-the-lost-future';
    return Response.json(answer);
  };
  const errors = [];
  const held = await hold(owner, { onError: ({ code }) => errors.push(code) });
  await expect.poll(() => errors).toContain('history_lost');
  expect(await fateOf(held, input)).toBe('revoked');
  await node.api.post(`${owner.path}/holders/${held.holder}/accept`);
  await becomes(held, input, 'valid');
});

test('local uses count once, though an answer is lost, and close() sends the rest', async () => {
  const owner = await addComponent(node.api);
  const { hold, wire, caller } = await holderAt();
  const held = await hold(owner);
  const input = await tokenOf(owner, FOR_SITE);
  let lost = 0;
  wire.tamper = (send, { owners }) =>
    owners?.[0].usage && lost === 0 ? send().then(() => (lost++, cutOff())) : send();
  for (const each of [input, input, { ...input, endpoint: 'settings' }, {}, { tokn: '' }])
    await fateOf(held, each);
  await held.admit(new Request('http://site/a%2fb'), { endpoint: 'render' });
  await expect.poll(() => lost, { timeout: 20_000 }).toBe(1);
  await held.verify(input);
  await held.close();
  await node.app.get(UsageWriter).flush();
  const { callers } = (await node.api.get(`${owner.path}/keys`)).items[0].usage;
  expect(callers.find(({ name }) => name === caller.name)).toMatchObject({ verified: 3, refused: 1 });
  const failures = (await node.api.get('/v1/failures?limit=1000')).items.filter(
    (item) => item.caller === caller.name,
  );
  expect(Object.fromEntries(failures.map(({ code, count }) => [code, count]))).toEqual({
    permission_required: 1,
    malformed: 1,
    invalid_request: 1,
    token_refused: 1,
  });
});

test('many owners share one waiting call, and one owner held twice is one holder', async () => {
  const own = await nodeForTest({ clock });
  const owners = [];
  for (let count = 0; count < 60; count++) owners.push(await addWebhook(own.api));
  const { hold, wire } = await holderAt(own);
  const all = await Promise.all(owners.map((owner) => hold(owner)));
  const joining = wire.calls.filter((call) => !call.owners[0].revision);
  expect(joining.map((call) => call.owners.length)).toEqual([50, 10]);
  const again = await hold(owners[0]);
  await all[0].close();
  const { headers } = await owners[0].sign({ body: '{}' });
  expect(await fateOf(again, { body: Buffer.from('{}'), headers })).toBe('valid');
  await expect.poll(() => holdersOf(own.api, owners[59])).toMatchObject([{ has: [1] }]);
  expect(own.app.get(SyncDesk).waitingCalls).toBe(1);
  expect(await holdersOf(own.api, owners[0])).toHaveLength(1);
  let [open, most] = [0, 0];
  wire.tamper = (send) => ((most = Math.max(most, ++open)), send().finally(() => open--));
  await Promise.all([again, ...all].map((held) => held.close()));
  expect(most).toBeLessThan(20);
  expect(await holdersOf(own.api, owners[59])).toEqual([]);
  await expect.poll(() => own.app.get(SyncDesk).waitingCalls).toBe(0);
});

test('it follows the list of nodes', async () => {
  const first = await nodeForTest({ clock, database: node.database });
  const owner = await addComponent(first.api);
  const input = await tokenOf(owner, FOR_SITE);
  const url = [`http://127.0.0.1:${await freePort()}`, first.url, node.url];
  const held = await new Keyloft({ url, apiKey: ADMIN_KEY }).component(owner.name).hold();
  await first.stop();
  await node.api.delete(`${owner.path}/instances/${SITE}`);
  await becomes(held, input, 'revoked');
  expect(await held.get()).toMatchObject({ name: owner.name });
  await held.close();
});

test('neither a log nor JSON shows a secret', async () => {
  const secret = 'a-secret-that-must-stay-out-of-every-log';
  const held = await (await holderAt()).hold(await addComponent(node.api, { secret }));
  const error = await held.verify({ token: 1 }).catch((caught) => caught);
  const shown = inspect([held, held.guard({ endpoint: 'render' }), error], { depth: null, showHidden: true });
  expect(shown + JSON.stringify([held, error])).not.toContain(secret);
  expect(shown).toContain(held.holder);
});

test.each([
  ['its own connections', '', 900],
  ['fetch', 'fetch', 4],
])('over %s, it keeps no process alive', async (_name, option, leaseSeconds) => {
  const owner = await addPortal(node.api);
  const script = `import { Keyloft } from '${ROOT}dist/src/client/index.js';
    const keyloft = new Keyloft({ url: '${node.url}', apiKey: '${ADMIN_KEY}', ${option} });
    const held = await keyloft.portal('${owner.name}').hold({ leaseSeconds: ${leaseSeconds} });
    await new Promise((resolve) => process.stdin.on('end', resolve).resume());
    console.log((await held.verify({})).code);`;
  const { child, ended } = launch(process.execPath, ['--input-type=module', '-e', script], { input: null });
  await confirmed(owner, [1]);
  child.stdin.end();
  await expect.poll(() => child.exitCode, { timeout: 15_000 }).toBe(0);
  expect(await ended).toEqual({ status: 0, stdout: 'malformed\n', stderr: '' });
});
