import { hash } from 'node:crypto';
import { Type } from '@sinclair/typebox';
import { canonicalJson } from '../../formats/json.js';
import { KeyloftError } from '../errors/keyloft-error.js';
import { string } from './schemas.js';

// A tag travels in headers only. In the body it would break programs that send back what they have read.

const ETAG = Symbol('etag');

/** From a thing's editable fields, and whatever tells it from an earlier one of the same name. */
export const etagOf = (...fields: unknown[]): string =>
  `"${hash('sha256', canonicalJson(fields), 'base64url').slice(0, 22)}"`;

/** The answer, which will be sent with this tag. */
export const tagged = <View extends object>(view: View, etag: string): View => ({ ...view, [ETAG]: etag });

export const etagIn = (answer: unknown): string | undefined =>
  (answer as { [ETAG]?: string } | undefined)?.[ETAG];

export interface Conditions {
  ifMatch?: string;
  ifNoneMatch?: string;
}

export const CONDITION_HEADERS = Type.Object({
  'If-Match': Type.Optional(
    string(
      '"n4bQgYhMfWWaL-qgxVrQFa"',
      'Go ahead only if this is still its `ETag`. Otherwise the answer is 412.',
    ),
  ),
  'If-None-Match': Type.Optional(string('*', 'With `*`: go ahead only if it does not exist yet.')),
});

/** A proxy that compresses may have made a tag weak, and a shell may have taken its quotes. */
function names(header: string, etag: string | undefined): boolean {
  const bare = (tag: string): string => tag.trim().replace(/^W\//, '').replaceAll('"', '');
  return etag !== undefined && header.split(',').some((tag) => ['*', bare(etag)].includes(bare(tag)));
}

/** `etag` is undefined if the thing does not exist. */
export function demandUnchanged(
  { ifMatch, ifNoneMatch }: Conditions,
  what: string,
  etag: string | undefined,
): void {
  const refuse = (how: string): never => {
    throw new KeyloftError(
      'changed_meanwhile',
      `${what} ${how}. Nothing was changed. Read it again, and decide anew.`,
    );
  };
  if (ifMatch !== undefined && !names(ifMatch, etag))
    refuse(`was ${etag ? 'changed' : 'deleted'} since you read it`);
  if (ifNoneMatch !== undefined && names(ifNoneMatch, etag)) refuse('exists already');
}
