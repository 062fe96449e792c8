import { setMaxListeners } from 'node:events';
import { Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { Clock } from '../../platform/config/clock.js';
import { Log } from '../../platform/config/log.js';
import { Settings } from '../../platform/config/settings.js';
import { Provider } from './provider.js';

/** The providers that the operator trusts. Their keys are fetched in the background, whether or not Postgres is there. */
@Injectable()
export class Providers implements OnModuleInit, OnModuleDestroy {
  readonly all: Provider[];
  private readonly stopping = new AbortController();
  private timer: NodeJS.Timeout | undefined;

  constructor({ providers }: Settings, clock: Clock, log: Log) {
    setMaxListeners(0, this.stopping.signal);
    this.all = providers.map((settings) => new Provider(settings, this.stopping.signal, clock, log));
  }

  get forPeople(): Provider[] {
    return this.all.filter(({ settings }) => settings.clientId !== undefined);
  }

  get forPrograms(): Provider[] {
    return this.all.filter(({ settings }) => settings.audience !== undefined);
  }

  keepFresh(): void {
    for (const provider of this.all) provider.keepFresh();
  }

  onModuleInit(): void {
    this.keepFresh();
    if (this.all.length > 0) this.timer = setInterval(() => this.keepFresh(), 15_000).unref();
  }

  onModuleDestroy(): void {
    clearInterval(this.timer);
    this.stopping.abort();
  }
}
