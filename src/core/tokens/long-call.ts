import { noSuchOwner } from '../owners/owners.js';
import type { Call } from './scheme.js';

/** Whether a key that worked at the earlier call has been disabled or destroyed since */
function lostKey(earlier: Call<unknown>, later: Call<unknown>): boolean {
  const working = ({ owner, keyTime }: Call<unknown>): number[] =>
    owner.keyring.keys.filter(({ until }) => keyTime < until).map(({ version }) => version);
  const left = working(later);
  return working(earlier).some((version) => !left.includes(version));
}

/** A call that waits, or gives way to others, so that its caller, its owner and the node can change under it. */
export class LongCall<Settings> {
  private keysLost = 0;

  constructor(
    public current: Call<Settings>,
    private readonly ask: () => Call<Settings>,
  ) {}

  /** For after each wait. Throws what a new request would be refused with. */
  readonly renew = (): void => {
    const [earlier, later] = [this.current, this.ask()];
    if (later.owner !== earlier.owner) {
      if (later.owner.id !== earlier.owner.id) throw noSuchOwner(earlier.owner);
      if (lostKey(earlier, later)) this.keysLost++;
    }
    this.current = later;
  };

  /** The result of work, if the caller may still have it. What may rest on a key that has gone is done again. */
  async settle<Result>(work: () => Result | Promise<Result>, begun = work()): Promise<Result> {
    const { keysLost } = this;
    const result = await begun;
    this.renew();
    return this.keysLost === keysLost ? result : this.settle(work);
  }
}
