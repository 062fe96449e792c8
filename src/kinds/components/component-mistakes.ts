import { isUtf8 } from 'node:buffer';
import {
  encodeText,
  MASK,
  secretMistakes,
  type Mistake,
  type Suspects,
} from '../../core/tokens/explain/mistakes.js';
import {
  componentSignatureHolds,
  componentTokenHalves,
  parseComponentToken,
  type ComponentTokenParts,
  type SignedOver,
} from '../../formats/component-token.js';
import { sameDigest } from '../../formats/encodings.js';
import { Secret } from '../../formats/secret.js';
import type { ComponentCause } from './component-codes.js';

const OTHER_WAY = {
  json: {
    code: 'signed_over_base64',
    detail:
      'The HMAC is over the base64 text instead of the JSON. Change the issuer, or set signedOver to base64.',
  },
  base64: {
    code: 'signed_over_json',
    detail:
      'The HMAC is over the JSON instead of the base64 text. Change the issuer, or set signedOver to json.',
  },
} as const;

function* mistakesIn(parts: ComponentTokenParts, signedOver: SignedOver): Generator<Mistake<ComponentCause>> {
  const otherWay = signedOver === 'json' ? 'base64' : 'json';
  yield {
    ...OTHER_WAY[signedOver],
    matches: (secret) => componentSignatureHolds(Secret.from(secret), parts, otherWay),
  };
  const inLatin1 = encodeText(parts.data.toString(), 'latin1');
  yield* secretMistakes((bytes, encoding) => {
    const secret = Secret.from(bytes);
    return encoding === 'latin1' && signedOver === 'json'
      ? sameDigest(parts.signature, secret.hmacSha256(inLatin1), 'base64')
      : componentSignatureHolds(secret, parts, signedOver);
  });
}

function swapped(token: string): Mistake<ComponentCause>[] {
  const parts = parseComponentToken(componentTokenHalves(token)?.reverse().join('.') ?? '');
  if (!parts) return [];
  const detail = 'The two parts are swapped. The data comes before the dot, and the signature after it.';
  return (['json', 'base64'] as const).map((way) => ({
    code: 'parts_swapped',
    detail,
    matches: (secret) => componentSignatureHolds(Secret.from(secret), parts, way),
  }));
}

/** `signed` says that the signature holds, and the token failed for another reason. */
export function componentSuspects(token: string, signedOver: SignedOver, signed: boolean): Suspects {
  const parts = parseComponentToken(token);
  if (!parts) return { mistakes: swapped(token), bytesPerTry: token.length };
  const text = signedOver === 'json' ? parts.data.toString() : parts.dataText;
  const evident =
    signed && !isUtf8(parts.data)
      ? ({
          code: 'latin1',
          detail: 'The signature holds, but the JSON is not UTF-8. It may be Latin-1.',
        } as const)
      : undefined;
  return {
    hashed: `HMAC-SHA256(${MASK}, ${text})`,
    evident,
    mistakes: mistakesIn(parts, signedOver),
    bytesPerTry: token.length,
  };
}
