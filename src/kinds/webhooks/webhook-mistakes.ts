import {
  MASK,
  NO_SUSPECTS,
  secretMistakes,
  type Cause,
  type Mistake,
  type Suspects,
} from '../../core/tokens/explain/mistakes.js';
import { decodeBase64 } from '../../formats/encodings.js';
import { nestsTooDeeply, readJson } from '../../formats/json.js';
import { Secret } from '../../formats/secret.js';
import {
  headerIn,
  LAYOUTS,
  sealHolds,
  SECRET_PREFIX,
  startWebhookHmac,
  WEBHOOK_FORMATS,
  webhookKey,
  type WebhookFormat,
  type WebhookHeaders,
  type WebhookSeal,
} from '../../formats/webhook.js';

export const WEBHOOK_CAUSES = [
  'body_rewritten',
  'line_ends',
  'final_newline',
  'secret_prefix',
  'time_in_milliseconds',
  'other_format',
  'missing_header',
] as const;

type WebhookCause = (typeof WEBHOOK_CAUSES)[number];

const REWRITTEN = {
  code: 'body_rewritten',
  detail:
    'The body was parsed and written again after it was signed. Verify the bytes that arrived, before any parser.',
} as const;

/** Writing a larger body again, in one go, would hold up other callers. */
const MAX_RESPELT_BYTES = 128 * 1024;

const escapedIn = (json: string, characters: RegExp): string =>
  json.replace(characters, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** The ways in which common libraries write the same JSON. */
function* spellingsOf(body: Buffer): Generator<string> {
  const value = body.length <= MAX_RESPELT_BYTES && readJson(body);
  // Indenting would multiply the size of a deep one.
  if (!value || nestsTooDeeply(value, 16)) return;
  const compact = JSON.stringify(value);
  const spaced = compact.replace(/"(?:[^"\\]|\\.){0,10000}"|[,:]/g, (part) =>
    part.length === 1 ? `${part} ` : part,
  );
  for (const json of [compact, spaced, JSON.stringify(value, null, 2), JSON.stringify(value, null, 4)]) {
    const ascii = escapedIn(json, /[^\x00-\x7f]/g);
    yield* new Set([json, `${json}\n`, ascii, ascii.replaceAll('/', '\\/'), escapedIn(json, /[<>&]/g)]);
  }
}

/** The bodies that may have been signed in place of this one. */
function* bodiesLike(body: Buffer): Generator<[Cause<WebhookCause>, Buffer]> {
  const text = body.toString('latin1');
  const final = {
    code: 'final_newline',
    detail: 'A final newline was added or dropped after signing, as echo and editors do.',
  } as const;
  for (const other of [text.replace(/\r?\n$/, ''), `${text}\n`, `${text}\r\n`])
    yield [final, Buffer.from(other, 'latin1')];
  const ends = {
    code: 'line_ends',
    detail: 'The line ends changed between CRLF and LF after signing.',
  } as const;
  for (const end of ['\n', '\r\n']) yield [ends, Buffer.from(text.replace(/\r?\n/g, end), 'latin1')];
  for (const json of spellingsOf(body)) yield [REWRITTEN, Buffer.from(json)];
}

/** How else the other side may make a key of the same secret. */
function keysLike(format: WebhookFormat): [string, (text: string) => Buffer | undefined][] {
  const bare = (text: string): string => text.replace(/^whsec_/, '');
  return [
    ['dropped "whsec_", and used the rest as text', (text) => Buffer.from(bare(text))],
    ['used the text with "whsec_" before it', (text) => Buffer.from(SECRET_PREFIX + bare(text))],
    format === 'standard'
      ? ['decoded "whsec_" along with the base64', (text) => Buffer.from(text, 'base64')]
      : [
          'decoded the part after "whsec_"',
          (text) => (text === bare(text) ? undefined : decodeBase64(bare(text))),
        ],
  ];
}

function* mistakesIn(
  format: WebhookFormat,
  seal: WebhookSeal,
  body: Buffer,
): Generator<Mistake<WebhookCause>> {
  const holds = (key: Secret | undefined, signed: Buffer): boolean =>
    key !== undefined && sealHolds(seal, startWebhookHmac(format, key, seal).update(signed).digest('base64'));
  const right =
    format === 'standard'
      ? 'The key is the base64 after it, decoded.'
      : 'The key is the whole text of the secret.';
  for (const [deed, keyOf] of keysLike(format)) {
    const matches = (secret: Buffer): boolean => {
      const key = keyOf(secret.toString());
      return holds(key && Secret.from(key), body);
    };
    yield { code: 'secret_prefix', detail: `The sender ${deed}. ${right}`, matches };
  }
  yield* secretMistakes((secret) => holds(Secret.from(secret), body));
  for (const [cause, other] of bodiesLike(body))
    yield { ...cause, matches: (secret) => holds(webhookKey(format, secret), other) };
}

export function webhookSuspects(
  format: WebhookFormat,
  seal: WebhookSeal,
  body: Buffer,
  code: string,
): Suspects {
  const prefix = LAYOUTS[format].prefix?.({ id: seal.id ?? '', timestamp: seal.timestamp ?? '' });
  const inMilliseconds = code === 'not_yet_valid' && Number(seal.timestamp) > 1e11;
  return {
    hashed: `HMAC-SHA256(${MASK}, ${prefix ? `${JSON.stringify(prefix)} + ` : ''}<body of ${body.length} bytes>)`,
    evident: inMilliseconds
      ? { code: 'time_in_milliseconds', detail: 'The timestamp is in milliseconds. It must be in seconds.' }
      : undefined,
    mistakes: mistakesIn(format, seal, body),
    bytesPerTry: body.length,
  };
}

/** For headers that do not read as this format's. */
export function otherFormats(format: WebhookFormat, headers: WebhookHeaders): Suspects {
  const other = WEBHOOK_FORMATS.find(
    (candidate) => candidate !== format && headerIn(headers, LAYOUTS[candidate].signature) !== undefined,
  );
  const detail = `These are the headers of the format ${other ?? ''}, and the owner's is ${format}. Register one with that format.`;
  if (other) return { ...NO_SUSPECTS, evident: { code: 'other_format', detail } };
  const { id, timestamp, signature } = LAYOUTS[format];
  const missing = [id, timestamp, signature].filter((name) => name && headerIn(headers, name) === undefined);
  if (missing.length === 0) return NO_SUSPECTS;
  return {
    ...NO_SUSPECTS,
    evident: {
      code: 'missing_header',
      detail: `The format ${format} needs one value for each of these headers: ${missing.join(', ')}.`,
    },
  };
}
