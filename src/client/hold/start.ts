import type { Kind } from '../contract.js';
import type { Transport } from '../transport.js';
import type { HoldOptions, LocalVerifier } from './held.js';
import { Holding, type User } from './holding.js';
import { leaseClock } from './lease-clock.js';
import { Line } from './line.js';
import { Verifier } from './verifier.js';

const linesByClient = new WeakMap<Transport, Line[]>();

/** Resolves once the keys are there. Those who hold an owner through one client, on the same terms, share a holder. */
export async function startHolding(
  api: Transport,
  kind: Kind,
  name: string,
  { leaseSeconds = 900, holder, onError }: HoldOptions,
): Promise<LocalVerifier> {
  const lines = linesByClient.get(api) ?? [];
  linesByClient.set(api, lines);
  const terms = { kind, name, leaseSeconds, holder };
  let line = lines.find((candidate) => candidate.find(terms));
  line ??= lines.find((candidate) => candidate.hasRoomFor(terms));
  if (!line) lines.push((line = new Line(api)));
  const holding = line.find(terms) ?? line.add(new Holding(terms));
  const user: User = { onError };
  holding.users.add(user);
  await holding.started;
  const verifier = new Verifier(holding, async () => {
    holding.users.delete(user);
    if (holding.users.size === 0) await line.release(holding);
  });
  if (holding.at(leaseClock.now())) return verifier;
  await verifier.close();
  throw holding.stale();
}
