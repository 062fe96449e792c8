/** Makes a change depend on what was read before it. A change whose condition fails is `changed_meanwhile`. */
export interface Conditions {
  /** From `etagOf` */
  ifMatch?: string;
  /** `*` creates, and never replaces. */
  ifNoneMatch?: '*';
}

const tags = new WeakMap<object, string>();

export function noteTag(answer: unknown, etag: string | null | undefined): void {
  if (etag && typeof answer === 'object' && answer !== null) tags.set(answer, etag);
}

/**
 * The `ETag` of an owner, policy, endpoint, instance or caller that was got or changed by itself. A list's items have
 * none, and nor has an answer of a node before 0.3.0.
 *
 * @example
 * const caller = await keyloft.callers.get('shop');
 * await keyloft.callers.update('shop', { grants: [...caller.grants, grant] }, { ifMatch: etagOf(caller) });
 */
export const etagOf = (answer: object): string | undefined => tags.get(answer);

export const headersOf = ({ ifMatch, ifNoneMatch }: Conditions = {}): Record<string, string> => ({
  ...(ifMatch !== undefined && { 'if-match': ifMatch }),
  ...(ifNoneMatch !== undefined && { 'if-none-match': ifNoneMatch }),
});
