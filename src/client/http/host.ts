import type { Agent, Http, Lookup, NodeRuntime } from './node-runtime.js';

/** Below the time after which load balancers forget an idle connection without a word */
const IDLE_MS = 30_000;
const REMEMBERED_FAILURES = 16;

/** Where a node's URL leads, and the connections that are kept to it. */
export class Host {
  readonly secure: boolean;
  readonly http: Http;
  readonly hostname: string;
  readonly port: string;
  readonly prefix: string;
  readonly fresh: Agent;
  /** Its idle connections do not keep the process alive. */
  kept: Agent;
  /** Addresses, the latest last */
  #failed: string[] = [];

  constructor(
    node: string,
    private readonly runtime: NodeRuntime,
  ) {
    const { protocol, hostname, port, pathname } = new URL(node);
    this.secure = protocol === 'https:';
    this.http = runtime.http(this.secure);
    this.hostname = hostname.replace(/^\[|\]$/g, '');
    this.port = port;
    this.prefix = pathname.replace(/\/$/, '');
    this.fresh = new this.http.Agent({ keepAlive: false, lookup: this.lookup });
    this.kept = this.newPool();
  }

  /**
   * Kept connections would lead to the failed address for ever, while new ones look the host up again.
   * `pool` is what `kept` was when the request began, so that many failures replace it once.
   */
  leave(address: string | undefined, pool: Agent): void {
    if (address !== undefined)
      this.#failed = [...this.#failed.filter((one) => one !== address), address].slice(-REMEMBERED_FAILURES);
    if (pool !== this.kept) return;
    this.kept = this.newPool();
    // Those in use close once they have their answer.
    pool.maxFreeSockets = 0;
    for (const socket of Object.values(pool.freeSockets).flat()) socket?.destroy();
  }

  private newPool(): Agent {
    return new this.http.Agent({ keepAlive: true, timeout: IDLE_MS, lookup: this.lookup });
  }

  /** Of several addresses, those that have failed come last. */
  private readonly lookup: Lookup = (hostname, options, done) => {
    this.runtime.dns().lookup(hostname, { ...options, all: true }, (error, found, family) => {
      if (!Array.isArray(found)) {
        done(error, found, family);
        return;
      }
      found.sort((a, b) => this.#failed.indexOf(a.address) - this.#failed.indexOf(b.address));
      if (options.all) done(null, found);
      else done(null, found[0]?.address, found[0]?.family);
    });
  };
}
