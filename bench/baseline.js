// The limit to measure against: bare node:http, one fixed key, the same check and the same answer. No API key, no
// validation, no usage, no metrics, and no code from Keyloft.
import { createHmac, createSecretKey, hash, timingSafeEqual } from 'node:crypto';
import { createServer } from 'node:http';

const [secret, instanceId] = process.argv.slice(2);
const key = createSecretKey(Buffer.from(secret));
const REFUSED = { valid: false, code: 'bad_signature' };

const hmac = (data) => createHmac('sha256', key).update(data).digest();
const same = (a, b) => a.length === b.length && timingSafeEqual(a, b);
const sameHex = (a, b) => same(Buffer.from(a, 'hex'), Buffer.from(b, 'hex'));
const today = () => Math.floor(Date.now() / 86_400_000);
const portalToken = (user, day, roles) =>
  hash('md5', secret + hash('md5', `${secret}12345${user}${day}${roles.join()}`));
const endpointHash = (endpoint, { id, name }) => hash('sha256', `${endpoint}${id}${name}live${secret}`);

const ANSWERS = {
  '/v1/components/owner-0/verify'({ token }) {
    const [data, signature] = token.split('.').map((part) => Buffer.from(part, 'base64'));
    return same(signature, hmac(data))
      ? { valid: true, keyVersion: 1, claims: JSON.parse(data.toString()) }
      : REFUSED;
  },
  '/v1/components/owner-0/sign'({ siteDomain }) {
    const json = JSON.stringify({
      instanceid: instanceId,
      signdate: String(Date.now()),
      sitedomain: siteDomain,
      permissions: '',
      entitlements: 'premium',
    });
    const token = `${Buffer.from(json).toString('base64')}.${hmac(json).toString('base64')}`;
    return {
      token,
      keyVersion: 1,
      instanceId,
      renderUrl: `https://widgets.example.com/render?instance=${encodeURIComponent(token)}`,
    };
  },
  '/v1/portals/owner-0/verify'({ token, user, roles }) {
    const day = today();
    const expires = [day, day - 1, day + 1].find((candidate) =>
      sameHex(token, portalToken(user, candidate, roles)),
    );
    return expires ? { valid: true, keyVersion: 1, expires, authenticated: true, user, roles } : REFUSED;
  },
  '/v1/portals/owner-0/sign'({ user, roles }) {
    const expires = today();
    const token = portalToken(user, expires, roles);
    const params = { portal: '12345', user, roles: roles.join(), accessToken: token };
    const url = `https://oxomi.com/p/12345?user=${encodeURIComponent(user)}&roles=${encodeURIComponent(params.roles)}&accessToken=${token}`;
    return { token, keyVersion: 1, expires, params, url };
  },
  '/v1/applications/owner-0/verify'({ token, endpoint, parameters }) {
    return sameHex(token, endpointHash(endpoint, parameters))
      ? { valid: true, keyVersion: 1, endpoint, environment: 'live', parameters }
      : REFUSED;
  },
  '/v1/applications/owner-0/sign'({ endpoint, parameters }) {
    const token = endpointHash(endpoint, parameters);
    const query = `id=${encodeURIComponent(parameters.id)}&name=${encodeURIComponent(parameters.name)}&hash=${token}`;
    return {
      token,
      keyVersion: 1,
      parameters,
      url: `https://endpoints.example.com/owner-0/${endpoint}?${query}`,
    };
  },
};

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
