import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import Provider from 'oidc-provider';
import { onTestFinished } from 'vitest';

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** A provider for programs on loopback. `answer` replaces its handler, and `requests` lists what it was asked. */
export async function programProvider(clock, settings = {}) {
  const self = { keys: [], requests: [], answer: undefined };
  const issuer = await listening(
    createServer((request, response) => {
      self.requests.push({ url: request.url, authorization: request.headers.authorization });
      if (self.answer) return self.answer(request, response);
      const body =
        request.url === '/keys'
          ? { keys: self.keys.map(({ jwk }) => jwk) }
          : { issuer, jwks_uri: `${issuer}/keys` };
      response.end(JSON.stringify(body));
    }),
  );
  const addKey = async () => {
    const { privateKey, publicKey } = await generateKeyPair('ES256');
    self.keys.unshift({
      privateKey,
      jwk: { ...(await exportJWK(publicKey)), kid: `key-${self.keys.length}` },
    });
  };
  await addKey();
  const token = (claims = {}, header = {}, { privateKey, jwk } = self.keys[0]) =>
    new SignJWT({
      iss: issuer,
      aud: 'keyloft',
      sub: 'web',
      exp: Math.floor(clock.now() / 1000) + 600,
      ...claims,
    })
      .setProtectedHeader({ alg: 'ES256', kid: jwk.kid, ...header })
      .sign(privateKey);
  return Object.assign(self, {
    issuer,
    addKey,
    token,
    settings: { name: 'ci', issuer, audience: 'keyloft', ...settings },
  });
}

/**
 * oidc-provider on loopback, whose own pages take any password. `people` maps a login name to its claims. As with some
 * real providers, `groups` is in userinfo alone.
 */
export async function peopleProvider(publicUrl, people) {
  const server = createServer();
  const issuer = await listening(server);
  const { privateKey } = await generateKeyPair('RS256', { extractable: true });
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: 'keyloft',
        token_endpoint_auth_method: 'none',
        redirect_uris: [`${publicUrl}/console/login`],
      },
    ],
    jwks: { keys: [await exportJWK(privateKey)] },
    cookies: { keys: ['a key for the cookies of this test'] },
    claims: { email: ['email', 'email_verified'], profile: ['groups'] },
    findAccount: (_context, sub) => ({ accountId: sub, claims: () => ({ sub, ...people[sub] }) }),
  });
  server.on('request', provider.callback());
  return { issuer, provider, settings: { name: 'staff', issuer, clientId: 'keyloft' } };
}

/** Follows a sign-in's URL as a browser would, and returns the query with which the provider sends the person back. */
export async function signInAt(url, login) {
  const cookies = new Map();
  for (let next = url, body; ;) {
    const headers = { cookie: [...cookies].map((pair) => pair.join('=')).join('; ') };
    const response = await fetch(next, { method: body ? 'POST' : 'GET', body, headers, redirect: 'manual' });
    for (const cookie of response.headers.getSetCookie())
      cookies.set(...cookie.split(';')[0].split(/=(.*)/, 2));
    const [page, location] = [await response.text(), response.headers.get('location')];
    const prompt = /name="prompt" value="(\w+)"/.exec(page)?.[1];
    if (!location && !prompt)
      throw new Error(`The provider answered ${response.status}: ${page.slice(-400)}`);
    next = new URL(location ?? next, next);
    body = location ? undefined : new URLSearchParams({ prompt, login, password: 'any' });
    if (next.pathname.endsWith('/console/login')) return next.search.slice(1);
  }
}

export const trusting = (...providers) => ({
  KEYLOFT_IDENTITY_PROVIDERS: JSON.stringify(providers.map(({ settings }) => settings)),
});
