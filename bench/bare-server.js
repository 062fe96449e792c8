// As baseline.js, for JWTs and webhooks: bare node:http and node:crypto, one fixed key, and no code from Keyloft.
import {
  createHmac,
  createPrivateKey,
  createSecretKey,
  randomUUID,
  sign,
  timingSafeEqual,
  verify,
} from 'node:crypto';
import { createServer } from 'node:http';

const REFUSED = { valid: false, code: 'bad_signature' };
const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
const decode = (text) => JSON.parse(Buffer.from(text, 'base64url').toString());
const same = (a, b) => a.length === b.length && timingSafeEqual(a, b);
const seconds = () => Math.floor(Date.now() / 1000);

function issuer(alg, secret) {
  const key =
    alg === 'HS256'
      ? createSecretKey(Buffer.from(secret))
      : { key: createPrivateKey(secret), dsaEncoding: 'ieee-p1363' };
  const digest = alg === 'EdDSA' ? null : 'sha256';
  const signatureOf = (text) =>
    alg === 'HS256' ? createHmac('sha256', key).update(text).digest() : sign(digest, Buffer.from(text), key);
  return {
    sign({ subject, audience, claims }) {
      const iat = seconds();
      const payload = { sub: subject, aud: audience, iat, exp: iat + 900, jti: randomUUID(), ...claims };
      const text = `${encode({ alg, typ: 'JWT', kid: 'bench' })}.${encode(payload)}`;
      const token = `${text}.${signatureOf(text).toString('base64url')}`;
      return { token, keyVersion: 1, kid: 'bench', expiresAt: new Date(payload.exp * 1000).toISOString() };
    },
    verify({ token, audience }) {
      const [header, payload, encoded] = token.split('.');
      const [text, signature] = [`${header}.${payload}`, Buffer.from(encoded, 'base64url')];
      const holds =
        alg === 'HS256'
          ? same(signature, signatureOf(text))
          : verify(digest, Buffer.from(text), key, signature);
      const claims = holds && decode(header).alg === alg && decode(payload);
      return claims && claims.aud === audience && claims.exp > seconds()
        ? { valid: true, keyVersion: 1, claims }
        : REFUSED;
    },
  };
}

function webhook(secret) {
  const key = createSecretKey(Buffer.from(secret.slice(6), 'base64'));
  const hmac = (id, timestamp, body) =>
    createHmac('sha256', key).update(`${id}.${timestamp}.`).update(body).digest();
  return {
    sign({ body }) {
      const [id, timestamp] = [`msg_${randomUUID().replaceAll('-', '')}`, String(seconds())];
      const token = `v1,${hmac(id, timestamp, body).toString('base64')}`;
      const headers = { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': token };
      return { token, headers, keyVersion: 1, keyVersions: [1] };
    },
    verify({
      body,
      headers: { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': signature },
    }) {
      const holds = same(Buffer.from(signature.slice(3), 'base64'), hmac(id, timestamp, body));
      return holds && Math.abs(seconds() - timestamp) <= 3600
        ? { valid: true, keyVersion: 1, id, timestamp: Number(timestamp) }
        : REFUSED;
    },
  };
}

const ANSWERS = {};
for (const [name, secret] of Object.entries(JSON.parse(process.argv[2]))) {
  const [path, owner] =
    name === 'standard' ? ['/v1/webhooks', webhook(secret)] : ['/v1/issuers', issuer(name, secret)];
  for (const operation of ['sign', 'verify']) ANSWERS[`${path}/${name}/${operation}`] = owner[operation];
}

const server = createServer((request, response) => {
  const chunks = [];
  request.on('data', (chunk) => chunks.push(chunk));
  request.on('end', () => {
    const body = JSON.stringify(ANSWERS[request.url](JSON.parse(Buffer.concat(chunks).toString())));
    response.writeHead(200, {
      'content-type': 'application/json; charset=utf-8',
      'cache-control': 'no-store',
      'content-length': Buffer.byteLength(body),
    });
    response.end(body);
  });
});
server.listen(0, '127.0.0.1', () =>
  console.log(JSON.stringify({ url: `http://127.0.0.1:${server.address().port}` })),
);
