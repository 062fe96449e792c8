import { isUtf8 } from 'node:buffer';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { MAX_NESTING, parsedTooDeeply } from '../../formats/json.js';
import { invalid, KeyloftError } from '../errors/keyloft-error.js';

export const MAX_BODY_BYTES = 1024 * 1024;
export const JSON_TYPE = 'application/json';
export const ANY_TYPE = '*/*';
export const XML_TYPE = 'application/xml';

const MAX_NAMES = 20_000;

/** Parsing cannot be interrupted, and fields with names of their own are what makes it slow. */
function hasTooManyNames(text: string): boolean {
  if (text.length < 5 * MAX_NAMES) return false;
  const afterName = /(?<!\\)"\s*:/g;
  const ends: number[] = [];
  for (let found; (found = afterName.exec(text));) ends.push(found.index);
  if (ends.length <= MAX_NAMES) return false;
  // A batch repeats a few names many times.
  const names = new Set<string>();
  return ends.some((end) => names.add(text.slice(text.lastIndexOf('"', end - 1), end)).size > MAX_NAMES);
}

function parseJson(body: Buffer): unknown {
  if (!isUtf8(body)) throw new KeyloftError('invalid_json', 'The body is not UTF-8.');
  const text = body.toString();
  if (hasTooManyNames(text)) throw invalid('The body has more than 20,000 different field names.');
  let value: unknown;
  try {
    value = JSON.parse(text.charCodeAt(0) === 0xfeff ? text.slice(1) : text);
  } catch (error) {
    // The parser's own message quotes the input, which may hold a secret.
    const position = / at position \d+/.exec(String(error))?.[0] ?? '';
    throw new KeyloftError('invalid_json', `The body is not valid JSON${position}.`);
  }
  if (parsedTooDeeply(text, value))
    throw new KeyloftError('invalid_json', `The body nests deeper than ${MAX_NESTING} levels.`);
  return value;
}

/** Reads JSON strictly, passes XML on as bytes, and takes an empty body of any type for none. */
export function addBodyParsers(fastify: FastifyInstance): void {
  const add = (
    types: string | string[],
    standsFor: string | undefined,
    parse: (body: Buffer) => unknown,
  ): void => {
    fastify.addContentTypeParser(
      types,
      { parseAs: 'buffer' },
      (request: FastifyRequest, body: Buffer, done) => {
        let parsed: unknown;
        try {
          const { operation } = request;
          if (body.length > 0 && operation) {
            const wanted = operation.consumes ?? JSON_TYPE;
            if (wanted !== standsFor)
              throw new KeyloftError('unsupported_media_type', `Content-Type must be ${wanted}.`);
            parsed = parse(body);
            if (!operation.body && JSON.stringify(parsed) !== '{}')
              throw invalid('This route takes no fields in its body.');
          }
        } catch (error) {
          done(error as Error);
          return;
        }
        done(null, parsed);
      },
    );
  };
  fastify.removeAllContentTypeParsers();
  add(JSON_TYPE, JSON_TYPE, parseJson);
  add([XML_TYPE, 'text/xml'], XML_TYPE, (body) => body);
  add('*', undefined, () => undefined);
}
