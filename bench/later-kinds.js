import assert from 'node:assert/strict';
import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { ADMIN_KEY, populate } from './fixtures.js';
import { rateRow } from './report.js';
import { alternate, call, loadOf, startBareServer, startKeyloft } from './rig.js';

const pem = (...type) => generateKeyPairSync(...type).privateKey.export({ type: 'pkcs8', format: 'pem' });

/** Sign and verify beside the bare server. Each side must accept what the other signs. */
async function compare({ server, apiKey }, bare, path, { inputs, toVerify }, { folder, ...timing }) {
  const signed = [];
  for (let start = 0; start < inputs.length; start += 250)
    signed.push(
      ...(
        await call(server, apiKey, 'POST', `${path}/sign/batch`, { items: inputs.slice(start, start + 250) })
      ).results,
    );
  const theirs = await call(bare, apiKey, 'POST', `${path}/sign`, inputs[0]);
  assert.deepEqual(Object.keys(theirs), Object.keys(signed[0]));
  assert((await call(server, apiKey, 'POST', `${path}/verify`, toVerify(inputs[0], theirs))).valid);
  const loads = {
    verify: loadOf(folder, apiKey, {
      requests: inputs.map((input, n) => [`${path}/verify`, toVerify(input, signed[n])]),
      expected: '"valid":true',
    }),
    sign: loadOf(folder, apiKey, {
      requests: inputs.map((input) => [`${path}/sign`, input]),
      expected: '"token":"',
    }),
  };
  for (const [operation, load] of Object.entries(loads)) {
    const results = await alternate({ ours: (s) => load(server, s), bare: (s) => load(bare, s) }, timing);
    rateRow(`${path.slice(4)} ${operation}`, results, 'ours', 'bare');
  }
  return loads;
}

export async function issuers({ postgresUrl, ...rest }) {
  const keys = {
    ES256: pem('ec', { namedCurve: 'P-256' }),
    EdDSA: pem('ed25519'),
    HS256: randomBytes(32).toString('hex'),
    RS256: pem('rsa', { modulusLength: 2048 }),
  };
  const [node, bare] = [await populate(postgresUrl, {}), await startBareServer(keys)];
  const inputs = Array.from({ length: 2000 }, (_, n) => ({
    subject: `user-${n}`,
    audience: 'orders',
    claims: { role: 'buyer' },
  }));
  const toVerify = ({ audience }, { token }) => ({ token, audience });
  let loads;
  for (const [algorithm, secret] of Object.entries(keys)) {
    await call(node.server, ADMIN_KEY, 'POST', '/v1/issuers', {
      name: algorithm,
      algorithm,
      secret,
      kid: 'bench',
    });
    loads = await compare(node, bare, `/v1/issuers/${algorithm}`, { inputs, toVerify }, rest);
  }
  const wide = await startKeyloft(node.env, { cores: '0,1' });
  const results = await alternate(
    { two: (s) => loads.sign(wide, s), one: (s) => loads.sign(node.server, s) },
    rest,
  );
  rateRow('RS256 sign: two cores over one', results, 'two', 'one');
}

export async function webhooks({ postgresUrl, ...rest }) {
  const secret = `whsec_${randomBytes(32).toString('base64')}`;
  const [node, bare] = [await populate(postgresUrl, {}), await startBareServer({ standard: secret })];
  await call(node.server, ADMIN_KEY, 'POST', '/v1/webhooks', {
    name: 'standard',
    secret,
    toleranceSeconds: 3600,
  });
  const inputs = Array.from({ length: 2000 }, (_, n) => ({
    body: `${JSON.stringify({ id: n, type: 'order.paid' }).slice(0, -1)},"note":"`.padEnd(2046, 'x') + '"}',
  }));
  await compare(
    node,
    bare,
    '/v1/webhooks/standard',
    { inputs, toVerify: ({ body }, { headers }) => ({ body, headers }) },
    rest,
  );
}
