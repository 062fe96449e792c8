import { Injectable } from '@nestjs/common';
import type { Configuration, ServerMetadata } from 'openid-client';
import type { JsonObject } from '../../formats/json.js';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { Clock } from '../../platform/config/clock.js';
import { isSafeUrl } from '../../platform/config/identity-providers.js';
import { Settings } from '../../platform/config/settings.js';
import { KeyloftError, quote, RateLimited } from '../../platform/errors/keyloft-error.js';
import { CallerDirectory } from '../callers/caller-directory.js';
import { TokenBucket } from '../callers/token-bucket.js';
import {
  demandProviderClaims,
  providerAway,
  TOLERANCE_SECONDS,
  verifyToken,
  type Claims,
} from './identity-token.js';
import { LoginRefusal } from './login-refusal.js';
import type { FinishDto, SignIn, StartDto } from './login.dto.js';
import type { Vouched } from './logins.js';
import { ask, ProviderFault, readProviderFile } from './provider-http.js';
import type { Provider } from './provider.js';
import { Providers } from './providers.js';

// OpenID Connect's code flow with PKCE. Whoever starts a sign-in keeps its state, sealed, so any node can finish it, and
// nobody can finish one that they did not start. The provider always sends people back to the console's one page.

const CONTEXT = 'keyloft sign-in';
const FLOW_MS = 10 * 60_000;

interface Flow {
  provider: string;
  state: string;
  nonce: string;
  verifier: string;
  startedAt: number;
}

/** The messages of openid-client name the check that failed, and hold no token. */
function failureOf(error: unknown): LoginRefusal {
  if (error instanceof LoginRefusal) return error;
  const causes = [error, (error as Error).cause].filter((cause) => cause instanceof Error);
  const fault = causes.find((cause) => cause instanceof ProviderFault);
  if (fault) return new LoginRefusal('provider_away', fault.message);
  const { error: code } = error as { error?: unknown };
  const detail =
    typeof code === 'string'
      ? `The provider answered ${quote(code)}.`
      : `A check failed: ${quote(causes.at(-1)?.message ?? '')}.`;
  return new LoginRefusal('sign_in_failed', detail);
}

/** The token's own claims win. An address and the word that it is verified must come from the same place. */
function merged(token: Claims, info: JsonObject): Claims {
  const { email, email_verified } =
    token.email === undefined || (token.email === info.email && !('email_verified' in token)) ? info : token;
  return { ...info, ...token, email, email_verified };
}

@Injectable()
export class SignOn {
  /** Anyone can start a sign-in, and each finish makes Keyloft call the provider. */
  private readonly exchanges = new TokenBucket(10, 100);

  constructor(
    private readonly providers: Providers,
    private readonly callers: CallerDirectory,
    private readonly settings: Settings,
    private readonly clock: Clock,
    private readonly keyClock: KeyClock,
  ) {}

  private get returnUrl(): string {
    return `${this.settings.publicUrl ?? ''}/console/login`;
  }

  async start({ provider: name, port }: StartDto): Promise<SignIn> {
    const provider = this.providers.forPeople.find(({ settings }) => settings.name === name);
    if (!provider) throw new KeyloftError('not_found', `There is no provider for people named ${name}.`);
    const client = await import('openid-client');
    const state = client.randomState() + (port === undefined ? '' : `.cli.${port}`);
    const flow: Flow = {
      provider: name,
      state,
      nonce: client.randomNonce(),
      verifier: client.randomPKCECodeVerifier(),
      startedAt: this.keyClock.now(),
    };
    try {
      const url = client.buildAuthorizationUrl(await this.configuration(provider), {
        ...{
          redirect_uri: this.returnUrl,
          scope: [...new Set(`openid ${provider.settings.scope ?? 'email profile'}`.match(/\S+/g))].join(' '),
        },
        ...{
          state,
          nonce: flow.nonce,
          code_challenge_method: 'S256',
          code_challenge: await client.calculatePKCECodeChallenge(flow.verifier),
        },
      });
      if (!isSafeUrl(url.href))
        throw new ProviderFault('Its authorization endpoint is neither https nor on loopback.');
      return {
        url: url.href,
        state,
        flow: this.callers.sealer.seal(CONTEXT, Buffer.from(JSON.stringify(flow))).toString('base64url'),
      };
    } catch (error) {
      throw failureOf(error);
    }
  }

  async finish({ flow: sealed, answer }: FinishDto): Promise<Vouched> {
    const opened = this.callers.sealer.open(CONTEXT, Buffer.from(sealed, 'base64url'));
    const flow = opened && (JSON.parse(opened.toString()) as Flow);
    const provider = this.providers.forPeople.find(({ settings }) => settings.name === flow?.provider);
    if (!flow || !provider || Math.abs(this.keyClock.now() - flow.startedAt) > FLOW_MS)
      throw new LoginRefusal('sign_in_failed', 'The sign-in was not started here, or over ten minutes ago.');
    const wait = this.exchanges.take(1, performance.now());
    if (wait > 0)
      throw new RateLimited('Too many sign-ins are being finished. Try again shortly.', Math.ceil(wait));
    const claims = await this.exchange(provider, flow, answer).catch((error: unknown) =>
      Promise.reject(failureOf(error)),
    );
    demandProviderClaims(provider, claims);
    return { provider, claims };
  }

  private async exchange(provider: Provider, flow: Flow, answer: string): Promise<Claims> {
    const [client, configuration] = [await import('openid-client'), await this.configuration(provider)];
    const url = Object.assign(new URL(this.returnUrl), { search: answer.trim() });
    const checks = {
      expectedState: flow.state,
      expectedNonce: flow.nonce,
      pkceCodeVerifier: flow.verifier,
      idTokenExpected: true,
    };
    const tokens = await client.authorizationCodeGrant(configuration, url, checks);
    // openid-client trusts the connection for the token's origin. Keyloft wants the signature too.
    const claims = await verifyToken(tokens.id_token ?? '', provider, this.clock.now());
    if (!configuration.serverMetadata().userinfo_endpoint) return claims;
    // Some providers give groups only here.
    return merged(claims, await client.fetchUserInfo(configuration, tokens.access_token, claims.sub));
  }

  private async configuration(provider: Provider): Promise<Configuration> {
    if (!provider.known) await provider.refresh();
    const metadata = provider.known?.metadata as ServerMetadata | undefined;
    if (!metadata) throw providerAway(provider);
    const { settings, stopping } = provider;
    const [client, secret] = [
      await import('openid-client'),
      await readProviderFile(settings, 'clientSecretFile'),
    ];
    const basic = metadata.token_endpoint_auth_methods_supported?.includes('client_secret_basic') ?? true;
    const authentication =
      secret === undefined
        ? client.None()
        : (basic ? client.ClientSecretBasic : client.ClientSecretPost)(secret);
    const configuration = new client.Configuration(
      metadata,
      settings.clientId ?? '',
      { [client.clockTolerance]: TOLERANCE_SECONDS },
      authentication,
    );
    configuration[client.customFetch] = (url, { method, headers, body }) =>
      ask(
        settings,
        url,
        { method, headers, body: (body as URLSearchParams | undefined | null)?.toString() },
        stopping,
      );
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- `ask` allows plain HTTP on loopback alone.
    client.allowInsecureRequests(configuration);
    return configuration;
  }
}
