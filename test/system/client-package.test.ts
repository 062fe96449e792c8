import { execFile } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ADMIN_KEY } from '../support/api.js';
import { nodeForFile, nodeForTest } from '../support/node.js';
import { addCaller, addComponent, addPortal, addWebhook, SITE } from '../support/owners.js';
import { freePort, launch, ROOT } from '../support/processes.js';
import { USER_ENV } from '../support/user-env.js';

// Everything here runs in a copy of examples/nestjs outside the checkout, with the client from its tarball.

const TOOLS =
  'jest@29.7.0 ts-jest@29.4.15 @types/jest@29.5.14 @types/express@5.0.6 @nestjs/platform-fastify@11.2.8';

const node = nodeForFile();
const LEASE_SECONDS = 10;
let project;

const run = (script, cwd = project) =>
  new Promise((resolve, reject) =>
    execFile('bash', ['-ec', script], { cwd, env: USER_ENV }, (error, stdout, stderr) =>
      error ? reject(new Error(`${script}\n${stdout}${stderr}`)) : resolve(stdout + stderr),
    ),
  );
const write = (file, text) => writeFileSync(join(project, file), text);

beforeAll(async () => {
  project = mkdtempSync('/tmp/keyloft-test-');
  cpSync(join(ROOT, 'examples/nestjs'), project, {
    recursive: true,
    filter: (path) => !/nestjs\/(node_modules|dist)/.test(path),
  });
  await run(`npm run --silent pack:client -- '${project}'`, ROOT);
  await run(
    `npm install --no-save --no-audit --no-fund --prefer-offline --ignore-scripts ./keyloft-client-*.tgz ${TOOLS}`,
  );
  await run('npm run build');
}, 900_000);
afterAll(() => rmSync(project, { recursive: true, force: true }));

test('the package has no dependency and no script, and is under 1 MB', () => {
  const folder = join(project, 'node_modules/keyloft-client');
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  expect(Object.keys(manifest).filter((field) => /dependencies|scripts/i.test(field))).toEqual([]);
  expect(readdirSync(project)).toContain(`keyloft-client-${manifest.version}.tgz`);
  const files = readdirSync(folder, { recursive: true }).map((file) => statSync(join(folder, file)));
  expect(files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0)).toBeLessThan(1_000_000);
});

test("import and require give the same exports, which are those of keyloft's own entries", async () => {
  write(
    'load.mjs',
    `import { deepStrictEqual } from 'node:assert';
    import { createRequire } from 'node:module';
    for (const [name, own] of [['keyloft-client', 'client'], ['keyloft-client/formats', 'formats']]) {
      deepStrictEqual({ ...(await import(name)) }, { ...createRequire(import.meta.url)(name) });
      deepStrictEqual(Object.keys(await import(name)), Object.keys(await import('${ROOT}dist/src/' + own + '/index.js')));
    }`,
  );
  expect(await run('node --no-experimental-require-module load.mjs')).toBe('');
});

const TYPED_USE = `
import express from 'express';
import { Keyloft, type Verdict } from 'keyloft-client';
import { verifyComponentToken } from 'keyloft-client/formats';

const keyloft = new Keyloft({ url: ['http://127.0.0.1:1', 'http://127.0.0.1:2'] });
const editing = keyloft.component('widget').guard({ endpoint: 'settings' });
express().get('/', editing, (request, response) => void response.send(editing.verdictOf(request).claims.sitedomain));
// @ts-expect-error A component's guard names its endpoint.
keyloft.component('widget').guard();
// @ts-expect-error Other options do not stand in for it.
keyloft.owner('components', 'widget').guard({ siteDomain: 'a.example' });
// @ts-expect-error A portal has no audience.
keyloft.portal('shop').guard({ audience: 'orders' });
keyloft.issuer('login').guard({ audience: 'orders', onError: console.error });
keyloft.webhook('billing').guard();
void keyloft.webhook('billing').hold().then((held) => held.verify({ body: new Uint8Array() }).finally(held.close));
export async function userOf(request: Request): Promise<string | null> {
  const verdict: Verdict<'portals'> | Response = await keyloft.portal('shop').admit(request);
  return verdict instanceof Response ? null : verdict.user;
}
// @ts-expect-error Claims exist only once valid is known to be true.
void verifyComponentToken('secret', '').claims;
`;

test.each([
  ['node', 'commonjs', ['use.ts']],
  ['node16', 'node16', ['use.cts', 'use.mts']],
  ['bundler', 'esnext', ['use.ts']],
])('its types resolve under moduleResolution %s', async (resolution, module, files) => {
  for (const file of files) write(file, TYPED_USE);
  const flags = '--strict --noEmit --esModuleInterop --target es2022 --lib es2022 --types node';
  expect(
    await run(`npx tsc ${flags} --module ${module} --moduleResolution ${resolution} ${files.join(' ')}`),
  ).toBe('');
});

test('it works in Jest, under fake timers too', async () => {
  const { name } = await addPortal(node.api);
  mkdirSync(join(project, 'spec'));
  write(
    'spec/client.spec.ts',
    `import { Keyloft, KeyloftError } from 'keyloft-client';
    import { portalDay } from 'keyloft-client/formats';
    test('calls', async () => {
      jest.useFakeTimers();
      const keyloft = new Keyloft({ url: ['http://127.0.0.1:${await freePort()}', '${node.url}'], apiKey: '${ADMIN_KEY}' });
      const shop = keyloft.portal('${name}');
      await shop.update({ toleranceDays: 1 });
      const [signed, error] = await Promise.all([shop.sign({ user: 'ada' }), shop.sign({}).catch((caught) => caught)]);
      expect(signed.expires).toBe(portalDay(${node.clock.now()}));
      expect(error).toBeInstanceOf(KeyloftError);
      const held = await shop.hold();
      expect(await held.verify({ token: 'none' })).toEqual({ valid: false, code: 'malformed' });
      await held.close();
    });`,
  );
  expect(await run('npx jest --preset ts-jest --runInBand')).toMatch(/Tests: +1 passed/);
});

test("bundled for a browser, it runs with none of Node's globals", async () => {
  write('page.js', "export { Keyloft } from 'keyloft-client';");
  const lib = { entry: 'page.js', formats: ['iife'], name: 'page' };
  const [{ output }] = await build({
    root: project,
    configFile: false,
    logLevel: 'error',
    build: { write: false, lib },
  });
  const { Keyloft } = runInNewContext(`${output[0].code}; page`, { fetch, URL, AbortSignal });
  const keyloft = new Keyloft({ url: node.url, apiKey: ADMIN_KEY });
  expect(await keyloft.whoami()).toMatchObject({ name: 'admin' });
  await expect(keyloft.portal('shop').hold()).rejects.toMatchObject({
    message: expect.stringContaining('for a browser'),
  });
});

const HOSTS = {
  'the NestJS example': "require('./dist/main.js');",
  'the same module on Fastify': `
    const { FastifyAdapter } = require('@nestjs/platform-fastify');
    require('@nestjs/core').NestFactory.create(require('./dist/app.module.js').AppModule, new FastifyAdapter(), { rawBody: true })
      .then((app) => app.listen(process.env.PORT, '127.0.0.1'))
      .then(() => console.log('Listening'));`,
  'NestJS middleware on Fastify': `
    const { FastifyAdapter } = require('@nestjs/platform-fastify');
    const { viewing, editing, fromBilling } = require('./dist/guards.js');
    const { AppModule } = require('./dist/app.module.js');
    const { prototype } = require('./dist/widget.controller.js').WidgetController;
    for (const route of ['render', 'settings', 'billing']) Reflect.deleteMetadata('__guards__', prototype[route]);
    AppModule.prototype.configure = (consumer) =>
      consumer.apply(viewing).forRoutes('render').apply(editing).forRoutes('settings').apply(fromBilling).forRoutes('webhooks/billing');
    require('@nestjs/core').NestFactory.create(AppModule, new FastifyAdapter())
      .then((app) => app.listen(process.env.PORT, '127.0.0.1'))
      .then(() => console.log('Listening'));`,
  'plain Express': `
    const express = require('express');
    const { viewing, editing, fromBilling } = require('./dist/guards.js');
    express()
      .get('/render', viewing, (request, response) => response.json({ showing: request.keyloft.claims.sitedomain }))
      .use('/settings', editing, (request, response) => response.json({ editing: request.keyloft.claims.sitedomain }))
      .post('/webhooks/billing', fromBilling, express.json(), ({ body, keyloft }, response) => response.json({ received: body.type, id: keyloft.id }))
      .listen(process.env.PORT, '127.0.0.1', () => console.log('Listening'));`,
};

test.each(Object.keys(HOSTS))(
  '%s guards render, settings and a webhook, and fails closed after its lease',
  async (host) => {
    const keyloft = await nodeForTest({ clock: { now: Date.now } });
    const widget = await addComponent(keyloft.api, { name: 'widget' });
    const billing = await addWebhook(keyloft.api, { name: 'billing' });
    const { apiKey } = await addCaller(keyloft.api, ['hold']);
    const env = {
      KEYLOFT_URL: keyloft.url,
      KEYLOFT_API_KEY: apiKey,
      PORT: String(await freePort()),
      LEASE_SECONDS,
    };
    const script =
      host === 'the NestJS example'
        ? HOSTS[host]
        : `require('./dist/keyloft.js').holdKeys().then(() => { ${HOSTS[host]} });`;
    const { output } = launch(process.execPath, ['-e', script], { cwd: project, env });
    await expect.poll(() => output.stdout + output.stderr).toContain('Listening');
    const ask = async (path, init?) => {
      const response = await fetch(`http://127.0.0.1:${env.PORT}${path}`, init);
      return response.ok ? response.json() : response.status;
    };
    const queryFor = async (mode) =>
      new URL((await widget.sign({ siteDomain: SITE, mode })).renderUrl).search;
    const [viewer, editor] = [await queryFor(), await queryFor('edit')];
    expect(await ask(`/render${viewer}`)).toEqual({ showing: SITE });
    expect(await ask(`/settings${editor}`)).toEqual({ editing: SITE });
    expect([await ask('/render'), await ask(`/settings${viewer}`)]).toEqual([401, 403]);

    const body = '{ "type":  "invoice.paid" }';
    const { headers } = await billing.sign({ body });
    const deliver = (sent) =>
      ask('/webhooks/billing', {
        method: 'POST',
        body: sent,
        headers: { ...headers, 'content-type': 'application/json' },
      });
    expect(await deliver(body)).toEqual({ received: 'invoice.paid', id: headers['webhook-id'] });
    expect(await deliver('{"type":"invoice.paid"}')).toBe(401);
    expect(output.stderr).toBe('');

    await keyloft.stop();
    expect(await ask(`/render${viewer}`)).toEqual({ showing: SITE });
    await expect.poll(async () => [await ask(`/render${viewer}`), await deliver(body)]).toEqual([503, 503]);
  },
);
