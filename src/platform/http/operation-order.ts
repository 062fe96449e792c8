import type { DeclaredRoute } from './route-table.js';

/** What a new user looks for, and then the rest of the work with tokens and a first rotation. */
const FIRST = [
  'register',
  'sign',
  'verify',
  'verifyRaw',
  'explain',
  'reissue',
  'signBatch',
  'verifyBatch',
  'auth',
  'keySet',
  'discovery',
  'rotate',
];

const METHODS = ['POST', 'GET', 'PUT', 'PATCH', 'DELETE'];

function rankOf({ operation }: DeclaredRoute): number {
  const rank = FIRST.indexOf(operation.id);
  return rank < 0 ? FIRST.length : rank;
}

/** The order in which the reference lists operations. */
export function inReadingOrder(routes: readonly DeclaredRoute[]): DeclaredRoute[] {
  return routes.toSorted(
    (a, b) =>
      rankOf(a) - rankOf(b) ||
      (a.url === b.url ? METHODS.indexOf(a.method) - METHODS.indexOf(b.method) : a.url < b.url ? -1 : 1),
  );
}
