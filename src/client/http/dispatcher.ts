/** Where `setGlobalDispatcher` puts what Node's `fetch` sends through, by the version of that interface */
const SLOTS = [1, 2].map((version) => Symbol.for(`undici.globalDispatcher.${version}`));

const installed = (): (object | undefined)[] =>
  SLOTS.map((slot) => (globalThis as Partial<Record<symbol, object>>)[slot]);

/**
 * Whether the program has put something in the way of the global `fetch`. A dispatcher does not tell its settings,
 * so this goes by when it was installed.
 */
export class DispatcherWatch {
  readonly #fetch = globalThis.fetch;
  readonly #foundOne = installed().some(Boolean);
  readonly #first: (object | undefined)[];
  readonly #plain: boolean;

  constructor() {
    // Makes Node install its own dispatcher, if there is none yet.
    Reflect.get(globalThis, 'Response');
    this.#first = installed();
    this.#plain = (this.#first.filter(Boolean).at(-1)?.constructor.name ?? 'Agent') === 'Agent';
  }

  /** A stand-in for the network expects each call as its own request. */
  get isMocked(): boolean {
    return globalThis.fetch !== this.#fetch || installed().some((one) => one && 'disableNetConnect' in one);
  }

  /** An agent that was there before the client may hold a CA, a client certificate or a pin. */
  mayMatterFor(node: string): boolean {
    if (!this.#plain || (this.#foundOne && /^https:/i.test(node))) return true;
    return installed().some((one, index) => one !== this.#first[index]);
  }
}
