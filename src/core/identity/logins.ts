import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { mismatchOf, verifiedEmail } from '../../formats/identities.js';
import { KeyClock } from '../../platform/cluster/key-clock.js';
import { Replica } from '../../platform/cluster/replica.js';
import { Clock } from '../../platform/config/clock.js';
import { Log } from '../../platform/config/log.js';
import { KeyloftError } from '../../platform/errors/keyloft-error.js';
import { originOf } from '../../platform/http/request-id.js';
import { CallerDirectory } from '../callers/caller-directory.js';
import type { Caller } from '../callers/caller.js';
import { lifetimeOf, makeLoginKey } from '../callers/login-key.js';
import { TokenBucket } from '../callers/token-bucket.js';
import { UsageCounter } from '../usage/usage-counter.js';
import {
  claimedBy,
  demandProviderClaims,
  isPlain,
  providersOf,
  verifyToken,
  type Claims,
} from './identity-token.js';
import { LoginRefusal, mismatchRefusal } from './login-refusal.js';
import type { Login, LoginDto, LoginExplanation } from './login.dto.js';
import type { Provider } from './provider.js';
import { Providers } from './providers.js';

/** Someone that a provider has vouched for. */
export interface Vouched {
  provider: Provider;
  claims: Claims;
}

/** A program's token may have an address too, but that is no person's. */
export function emailOf({ provider, claims }: Vouched): string | undefined {
  const email = provider.settings.clientId === undefined ? undefined : verifiedEmail(claims);
  return email !== undefined && isPlain(email) ? email : undefined;
}

const identitiesAt = (
  { logins }: Caller,
  { settings }: Provider,
): NonNullable<Caller['logins']>['identities'] =>
  logins?.identities.filter(({ provider }) => provider === settings.name) ?? [];

const causeOf = (refusal: LoginRefusal | undefined): LoginExplanation['cause'] =>
  refusal ? { code: refusal.code, detail: refusal.message } : null;

/** Turns a provider's word into a short-lived API key. It works from memory, and stores nothing. */
@Injectable()
export class Logins {
  /** A flood of logins gets this many lines at once, and then two a second, for successes and refusals each. */
  private readonly lines = { passed: new TokenBucket(2, 50), refused: new TokenBucket(2, 50) };

  constructor(
    private readonly providers: Providers,
    private readonly callers: CallerDirectory,
    private readonly replica: Replica,
    private readonly usage: UsageCounter,
    private readonly clock: Clock,
    private readonly keyClock: KeyClock,
    private readonly log: Log,
  ) {}

  /** The token comes before the caller, so that nobody without one can find out which callers exist. */
  async ofProgram(request: FastifyRequest, { caller: name, token }: LoginDto): Promise<Login> {
    try {
      const meant = providersOf(await claimedBy(token.trim()), this.providers.forPrograms);
      const bound = this.callers.named(name);
      const provider = meant.find((each) => bound && identitiesAt(bound, each).length > 0) ?? meant[0];
      const vouched = await this.vouched(token, provider);
      this.demandFresh();
      const caller = this.callers.named(name);
      const refusal = caller
        ? this.mismatch(caller, vouched)
        : new LoginRefusal('unknown_caller', 'There is no such caller.');
      if (refusal || !caller) throw (refusal as LoginRefusal).of(provider.settings, vouched.claims.sub);
      return this.admit(request, caller, vouched);
    } catch (error) {
      throw this.refuse(request, error, name);
    }
  }

  /** A login for each caller that matches. */
  ofPerson(request: FastifyRequest, vouched: Vouched): Login[] {
    this.demandFresh();
    const judged = this.judged(vouched);
    const callers = judged.filter(({ refusal }) => !refusal).slice(0, 100);
    // A claim that the provider left out is the likelier mistake.
    const cause = (judged.find(({ refusal }) => refusal?.code !== 'claim_mismatch') ?? judged[0])?.refusal;
    if (callers.length === 0)
      this.refuse(
        request,
        (cause ?? new LoginRefusal('no_identity', 'No caller has an identity at this provider.')).of(
          vouched.provider.settings,
          vouched.claims.sub,
        ),
      );
    return callers.map(({ caller }) => this.admit(request, caller, vouched));
  }

  async explain(token: string): Promise<LoginExplanation> {
    let provider: Provider | undefined;
    try {
      [provider] = providersOf(await claimedBy(token.trim()), this.providers.all);
      const callers = this.judged(await this.vouched(token, provider));
      return {
        provider: provider.settings.name,
        cause: null,
        callers: callers.map(({ caller, refusal }) => ({ name: caller.name, cause: causeOf(refusal) })),
      };
    } catch (error) {
      if (!(error instanceof LoginRefusal)) throw error;
      return { provider: provider?.settings.name ?? null, cause: causeOf(error), callers: [] };
    }
  }

  /** Counts and logs the cause, and returns what the other side may hear. Only a registered name makes a row. */
  refuse(request: FastifyRequest, error: unknown, name = ''): unknown {
    if (!(error instanceof LoginRefusal)) return error;
    const { code, subject, message: detail } = error;
    const caller = this.callers.named(name)?.name;
    this.usage.countFailure(
      { owner: 0, caller: caller ?? '', operation: 'login', code },
      this.keyClock.now(),
    );
    if (this.lines.refused.take(1, performance.now()) === 0)
      this.log.info('A login was refused.', { caller, subject, code, detail, ...originOf(request) });
    return code === 'provider_away'
      ? new KeyloftError('unavailable', 'Keyloft cannot reach the identity provider. Try again shortly.')
      : new KeyloftError(
          'unauthorized',
          "The login was refused. An admin finds the cause in Keyloft's log and failures.",
        );
  }

  demandFresh(): void {
    if (!this.replica.fresh) throw this.replica.staleRefusal();
  }

  private async vouched(token: string, provider: Provider): Promise<Vouched> {
    const claims = await verifyToken(token.trim(), provider, this.clock.now());
    demandProviderClaims(provider, claims);
    return { provider, claims };
  }

  private judged(vouched: Vouched): { caller: Caller; refusal: LoginRefusal | undefined }[] {
    return this.callers.all
      .filter((caller) => identitiesAt(caller, vouched.provider).length > 0)
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .map((caller) => ({ caller, refusal: this.mismatch(caller, vouched) }));
  }

  private mismatch(caller: Caller, { provider, claims }: Vouched): LoginRefusal | undefined {
    const mismatches = identitiesAt(caller, provider).map((identity) => mismatchOf(identity.claims, claims));
    const [first] = mismatches;
    if (mismatches.length === 0)
      return new LoginRefusal(
        'no_identity',
        `${caller.name} has no identity at the provider ${provider.settings.name}.`,
      );
    if (first && !mismatches.includes(undefined))
      return mismatchRefusal(first, `the identity of ${caller.name}`);
    const expired = (caller.expiresAt?.getTime() ?? Infinity) <= this.keyClock.now();
    return expired ? new LoginRefusal('caller_expired', `The caller ${caller.name} has expired.`) : undefined;
  }

  private admit(request: FastifyRequest, caller: Caller, vouched: Vouched): Login {
    const { settings } = vouched.provider;
    const [now, who] = [this.keyClock.now(), { sub: vouched.claims.sub, email: emailOf(vouched) }];
    const until = Math.min(now + lifetimeOf(settings), caller.expiresAt?.getTime() ?? Infinity);
    const subject = `${settings.name}:${who.sub}`;
    if (this.lines.passed.take(1, performance.now()) === 0)
      this.log.info('Logged in.', { caller: caller.name, subject, ...originOf(request) });
    return {
      apiKey: makeLoginKey(this.callers.sealer, caller, settings, who, until),
      expiresAt: new Date(until).toISOString(),
      lifetimeSeconds: Math.floor((until - now) / 1000),
      caller: caller.name,
      subject,
    };
  }
}
