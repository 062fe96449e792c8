import type { JWTVerifyGetKey } from 'jose';
import type { JsonObject } from '../../formats/json.js';
import type { Clock } from '../../platform/config/clock.js';
import type { ProviderSettings } from '../../platform/config/identity-providers.js';
import type { Log } from '../../platform/config/log.js';
import { fetchDocuments } from './provider-documents.js';
import { ProviderFault } from './provider-http.js';

const REFRESH_MS = 5 * 60_000;
/** However many tokens name a key that it lacks, a node asks a provider no more often than this. */
const PAUSE_MS = 10_000;
export const KEEP_HOURS = 24;

export interface Known {
  metadata: JsonObject | undefined;
  keyFor: JWTVerifyGetKey;
}

/** What this node knows of one provider. It keeps the last good keys while the provider fails. */
export class Provider {
  fault: { detail: string; since: Date } | undefined;
  private last: (Known & { at: number }) | undefined;
  private triedAt = -Infinity;
  private fetching: Promise<void> | undefined;

  constructor(
    readonly settings: ProviderSettings,
    readonly stopping: AbortSignal,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  get known(): Known | undefined {
    return this.last && this.since(this.last.at) < KEEP_HOURS * 3_600_000 ? this.last : undefined;
  }

  /** For the background. After a failure it tries again sooner. */
  keepFresh(): void {
    if (this.fault || !this.last || this.since(this.last.at) >= REFRESH_MS) void this.refresh();
  }

  /** Waits for a fetch that is under way, or starts one unless the last was a moment ago. It never rejects. */
  refresh(): Promise<void> {
    if (this.since(this.triedAt) >= PAUSE_MS)
      this.fetching ??= this.fetch().finally(() => (this.fetching = undefined));
    return this.fetching ?? Promise.resolve();
  }

  /** A clock that is set back must not put a fetch off. */
  private since(time: number): number {
    return Math.abs(this.clock.now() - time);
  }

  private async fetch(): Promise<void> {
    const provider = this.settings.name;
    try {
      const { metadata, keys } = await fetchDocuments(this.settings, this.stopping);
      // Loaded late, so that a node without providers starts no slower.
      const { createLocalJWKSet } = await import('jose');
      this.last = { metadata, keyFor: createLocalJWKSet({ keys }), at: this.clock.now() };
      if (this.fault) this.log.info('An identity provider is back.', { provider });
      this.fault = undefined;
    } catch (error) {
      if (this.stopping.aborted) return;
      const detail = error instanceof ProviderFault ? error.message : 'Its answer cannot be used.';
      if (detail !== this.fault?.detail)
        this.log.warn("An identity provider's keys cannot be fetched.", { provider, detail });
      this.fault = { detail, since: this.fault?.since ?? new Date(this.clock.now()) };
    } finally {
      this.triedAt = this.clock.now();
    }
  }
}
