import type { Schemas } from '../../../../src/client/index.js';
import { InputError } from '../../../../src/presentation/input-error.js';
import { isAmong, rebased, type Edit } from '../../ui/editor.js';

type Caller = Schemas['Caller'];
type Identity = Schemas['CallerIdentity'];

/** An older node gives neither field. */
export function loginsOf({ identities = [], hasApiKey = true }: Partial<Caller>): {
  identities: Identity[];
  hasApiKey: boolean;
} {
  return { identities, hasApiKey };
}

export interface ClaimDraft {
  id: number;
  name: string;
  /** One pattern a line */
  text: string;
}

export interface IdentityDraft {
  id: number;
  stored?: Identity;
  provider: string;
  claims: ClaimDraft[];
}

export function draftOf(stored: Identity, id: number): IdentityDraft {
  const claims = Object.entries(stored.claims).map(([name, patterns], index) => ({
    id: index,
    name,
    text: patterns.join('\n'),
  }));
  return { id, stored, provider: stored.provider, claims };
}

/** Only what was typed is trimmed, since a stored name or pattern may end in a space. */
function identityOf({ stored, provider, claims }: IdentityDraft, index: number): Identity {
  const before = new Map(Object.entries(stored?.claims ?? {}));
  const typed = new Map<string, string[]>();
  for (const claim of claims) {
    const name = before.has(claim.name) ? claim.name : claim.name.trim();
    if (typed.has(name))
      throw new InputError(
        `Identity ${index + 1} names ${name} twice. Give it once, with one pattern a line.`,
      );
    const lines = claim.text
      .split('\n')
      .map((line) => (before.get(name)?.includes(line) ? line : line.trim()));
    typed.set(
      name,
      lines.filter((line) => line !== ''),
    );
  }
  return { ...stored, provider: provider.trim(), claims: Object.fromEntries(typed) };
}

/** Only what was touched, on top of a colleague's changes. A new caller has only the form. */
export function changedLoginsIn({
  form,
  opened = {},
  latest = {},
}: Pick<Edit<Caller>, 'form'> & Partial<Edit<Partial<Caller>>>): Pick<
  Schemas['CallerChange'],
  'identities' | 'apiKey'
> {
  const [before, now] = [loginsOf(opened), loginsOf(latest)];
  const typed = (form.getAll('identity') as string[]).map((json, index) =>
    identityOf(JSON.parse(json) as IdentityDraft, index),
  );
  const hasApiKey = !form.has('keyless');
  const apiKey = hasApiKey === before.hasApiKey ? undefined : hasApiKey;
  if (JSON.stringify(typed) === JSON.stringify(before.identities)) return { apiKey };
  const contested = before.identities.find(
    (identity) => !isAmong(typed, identity) && !isAmong(now.identities, identity),
  );
  if (contested)
    throw new InputError(
      `You and a colleague both changed an identity at ${contested.provider}. Cancel, and edit it as it is now.`,
    );
  return { apiKey, identities: rebased(before.identities, typed, now.identities) };
}
