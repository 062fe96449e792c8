import { SIGNING } from '../../formats/grants.js';
import { pageOf, type Page, type PageQuery } from '../../platform/http/paging.js';
import type { Caller } from '../callers/caller.js';
import type { OwnerRef } from '../owners/owners.js';
import { POWERS, type Signer } from './registration.dto.js';

/** The callers that can sign for an owner or see its secret, and have not expired. */
export function signersOf(
  owner: OwnerRef,
  callers: Caller[],
  now: number,
  { limit, after = '', q = '' }: PageQuery,
): Page<Signer> {
  const signers = callers
    .filter(
      ({ name, expiresAt }) =>
        name > after && name.toLowerCase().includes(q.toLowerCase()) && +(expiresAt ?? Infinity) > now,
    )
    .flatMap(({ name, rights }) => {
      const actions = POWERS.filter((action) => rights.on(action, owner));
      const limited = actions.every((action) => SIGNING.includes(action) && rights.limitsOn(action, owner));
      return actions.length > 0 ? [{ name, actions, limited }] : [];
    })
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  return pageOf(
    signers,
    limit,
    ({ name }) => name,
    (signer) => signer,
  );
}
