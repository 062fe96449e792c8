import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { KeyloftError, type Keyloft, type Schemas } from '../../client/index.js';
import { InputError } from '../../presentation/input-error.js';
import { choose } from '../prompts.js';
import { print, warn } from '../terminal.js';
import { browserOf, openBrowser, webAddress } from './browser.js';

/** The service forgets a sign-in after as long. */
const PATIENCE_MS = 10 * 60_000;

export interface SignInOptions {
  provider?: string;
  browser?: boolean;
}

/** The query of a URL, or a query by itself, if it answers this sign-in. */
function answerIn(text: string, state: string): string | undefined {
  const query = text
    .trim()
    .replace(/^(https?:\/\/|\/)[^?]*/, '')
    .replace(/^\?|#.*/g, '');
  return new URLSearchParams(query).get('state') === state ? query : undefined;
}

/** Any page or program on this machine can call the port, so a wrong call must not end the wait. */
function calledBack(server: Server, state: string): Promise<string> {
  return new Promise((resolve) => {
    server.on('request', ({ method, url = '' }, response) => {
      const answer = method === 'GET' && url.startsWith('/callback?') ? answerIn(url, state) : undefined;
      response.writeHead(answer === undefined ? 400 : 200, {
        'content-type': 'text/plain; charset=utf-8',
        'cache-control': 'no-store',
        connection: 'close',
      });
      if (answer === undefined) response.end('This is not the sign-in that "keyloft login" waits for.\n');
      else
        response
          .once('close', () => resolve(answer))
          .end('You can close this page. "keyloft login" goes on in the terminal.\n');
    });
  });
}

async function pasted(state: string, signal: AbortSignal): Promise<string> {
  const { stdin: input, stderr: output } = process;
  // A terminal's own line editing cuts a long code short.
  const terminal = input.isTTY && output.isTTY;
  const reader = createInterface({ input, output, terminal, signal, prompt: 'Paste what the page shows: ' });
  try {
    reader.prompt();
    for await (const line of reader) {
      const answer = answerIn(line, state);
      if (answer !== undefined) return answer;
      if (line.trim())
        warn('That is not the answer to this sign-in. Copy all of it, from the address above.');
      reader.prompt();
    }
    throw new InputError('Cancelled.');
  } finally {
    reader.close();
    if (!terminal) output.write('\n');
  }
}

async function providerOf(keyloft: Keyloft, given: string | undefined): Promise<string> {
  const { items } = await keyloft.logins.providers().catch((error: unknown) => {
    // An older node has no such route.
    if (error instanceof KeyloftError && error.code === 'not_found') return { items: [] };
    throw error;
  });
  if (items.length === 0)
    throw new Error(
      `Keyloft at ${keyloft.url} has no provider at which people sign in. Its operator can name one in KEYLOFT_IDENTITY_PROVIDERS.`,
    );
  return choose('provider', items, ({ name }) => name, given).then(({ name }) => name);
}

async function finish(keyloft: Keyloft, flow: string, answer: string): Promise<Schemas['SignedIn']> {
  // Also after the provider's refusal, so that the admin sees it.
  return keyloft.logins.finish({ flow, answer }).catch((error: unknown) => {
    const query = new URLSearchParams(answer);
    if (!query.has('error')) throw error;
    const words = [query.get('error'), query.get('error_description')].filter(Boolean).join(': ');
    throw new Error(`The provider refused the sign-in (${words}).`);
  });
}

/** Takes a person to their provider and back. The answer comes to a port on this machine, or is pasted. */
export async function signIn(
  keyloft: Keyloft,
  options: SignInOptions,
  patienceMs = PATIENCE_MS,
): Promise<Schemas['SignedIn']> {
  const provider = await providerOf(keyloft, options.provider);
  const browser = options.browser === false ? undefined : browserOf(process.env);
  const server = browser && (await import('node:http')).createServer();
  try {
    if (server) await once(server.listen(0, '127.0.0.1'), 'listening');
    const port = server ? (server.address() as AddressInfo).port : 0;
    const { url, flow, state } = await keyloft.logins.start({ provider, port });
    const address = webAddress(url);
    const where = browser ? 'If no browser opens, go to this address' : 'Open this address in any browser';
    print(process.stderr, [`Sign in at ${provider}. ${where}:`, '', address, '']);
    if (browser) openBrowser(browser, address);
    const late = AbortSignal.timeout(patienceMs);
    const answer = await Promise.race([
      once(late, 'abort').then(() => undefined),
      (server ? calledBack(server, state) : pasted(state, late)).catch((error: unknown) => {
        if (late.aborted) return undefined;
        throw error;
      }),
    ]);
    if (answer === undefined)
      throw new Error('Nobody signed in within ten minutes. Run "keyloft login" again.');
    return await finish(keyloft, flow, answer);
  } finally {
    server?.close().closeAllConnections();
  }
}
