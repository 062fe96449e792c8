import type { Server } from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { Log } from '../platform/config/log.js';
import { Settings } from '../platform/config/settings.js';
import { checkPair, type PemFiles, type TlsCertificate } from '../platform/config/tls-certificate.js';
import { messageOf } from '../platform/errors/setup-error.js';

const POLL_MS = 5000;
const SETTLE_MS = 500;

const same = (a: PemFiles, b: PemFiles): boolean => a.cert.equals(b.cert) && a.key.equals(b.key);

/**
 * Serves the TLS files anew when they change. It compares their content, since a watcher misses a swapped symlink, and
 * is no job, since those pause while the database is away.
 */
@Injectable()
export class CertificateRenewal implements OnApplicationBootstrap, OnModuleDestroy {
  private timer: NodeJS.Timeout | undefined;
  private looking: Promise<void> | undefined;
  private loggedFault: string | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly http: HttpAdapterHost,
    private readonly log: Log,
  ) {}

  onApplicationBootstrap(): void {
    if (this.settings.tls) this.timer = setInterval(() => void this.look(), POLL_MS).unref();
  }

  onModuleDestroy(): void {
    clearInterval(this.timer);
  }

  /** Looks at once, and logs the outcome even if it is no news. */
  async reload(): Promise<void> {
    await this.looking;
    const before = this.settings.tls?.served;
    this.loggedFault = undefined;
    await this.look();
    if (!before) this.log.info('There is no TLS certificate to reload.');
    else if (this.keeps(before.pem)) this.log.info('The TLS certificate is unchanged.');
  }

  private keeps(pem: PemFiles): boolean {
    return this.settings.tls?.served.pem === pem && this.loggedFault === undefined;
  }

  private async look(): Promise<void> {
    const { tls } = this.settings;
    if (!tls) return;
    this.looking ??= this.renew(tls)
      .then(
        () => (this.loggedFault = undefined),
        (error: unknown) => this.refuse(messageOf(error)),
      )
      .then(() => (this.looking = undefined));
    await this.looking;
  }

  private async renew(tls: TlsCertificate): Promise<void> {
    let pem = tls.served.pem;
    // Until the files stand still: a chain that is written one certificate at a time looks whole after each.
    for (let next = await tls.read(); !same(next, pem); next = await tls.read()) {
      pem = next;
      await sleep(SETTLE_MS, undefined, { ref: false });
    }
    if (same(pem, tls.served.pem)) return;
    const pair = checkPair(pem);
    (this.http.httpAdapter.getHttpServer() as Server).setSecureContext(pem);
    tls.served = pair;
    this.log.info('A new TLS certificate is served.', { validUntil: pair.validUntil.toISOString() });
  }

  private refuse(fault: string): void {
    if (fault !== this.loggedFault)
      this.log.warn('The TLS files cannot be used, so the earlier certificate is still served.', { fault });
    this.loggedFault = fault;
  }
}
