import { MAX_NESTING, parsedTooDeeply } from '../../formats/json.js';
import { checkedInput, type Validator } from '../../formats/verifiers/input-check.js';
import { KeyloftError } from '../client-error.js';

interface Check {
  validate: Validator;
  optional: ReadonlySet<string>;
}

export interface InputRules {
  verify: Check;
  auth: { query: Check; safeMethodsOnly: boolean } | undefined;
}

const MAX_BODY_BYTES = 1024 * 1024;
/** Even with every character escaped, a verify's fields of this length stay far below the limit. */
const SHORT = 16 * 1024;

/** Whether the way to a node and through its parser would leave the input as it is. */
function isPlain(input: unknown): boolean {
  if (typeof input !== 'object' || input === null || Object.getPrototypeOf(input) !== Object.prototype)
    return false;
  for (const field in input) {
    const value = (input as Record<string, unknown>)[field];
    if (typeof value !== 'string' || value.length > SHORT) return false;
  }
  return true;
}

/** JSON drops `undefined`, and turns a `URL` into its text. */
function asJson(input: unknown): unknown {
  const text = JSON.stringify(input) as string | undefined;
  if (text === undefined) return undefined;
  if (text.length > SHORT && Buffer.byteLength(text) > MAX_BODY_BYTES)
    throw new KeyloftError('too_large', 'The body is larger than 1 MiB.', { status: 413 });
  const value: unknown = JSON.parse(text);
  if (parsedTooDeeply(text, value))
    throw new KeyloftError('invalid_json', `The body nests deeper than ${MAX_NESTING} levels.`, {
      status: 400,
    });
  return value;
}

/** What a node's verifier would get for this input. Throws what the node would answer instead. */
export function checkedBody({ validate, optional }: Check, input: unknown): unknown {
  return checkedInput(validate, optional, isPlain(input) ? input : asJson(input));
}

/** Likewise for a guard's options, which a node reads from a URL. */
export function checkedQuery({ validate, optional }: Check, query: object): unknown {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== null);
  const texts = given.map(([name, value]) => [name, String(value).toWellFormed()]);
  return checkedInput(validate, optional, Object.fromEntries(texts));
}
