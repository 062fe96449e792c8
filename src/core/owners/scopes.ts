import { actionBits, KindNames, Rights } from '../callers/grants.js';

/** What a caller may read. */
export interface Scopes {
  /** Whole kinds, and single owners by their labels */
  owners: string[];
  /** Also what belongs to no owner */
  admin: boolean;
}

export function scopesOf(rights: Rights, kinds: KindNames): Scopes {
  const owners = kinds.all.flatMap((kind) => {
    const names = rights.ownersOf(actionBits(['read']), kind);
    return names === 'all' ? [kind] : names.map((name) => `${kind}/${name}`);
  });
  return { owners, admin: rights.onEverything(actionBits(['admin'])) };
}

/** SQL over `owners` for those within the scopes in this parameter. */
export const inScopes = (parameter: string): string =>
  `(kind = ANY(${parameter}) OR kind || '/' || name = ANY(${parameter}))`;
