import { quote } from '../../platform/errors/keyloft-error.js';
import type { Warning } from '../../platform/http/schemas.js';
import type { EndpointRule } from './applications.dto.js';

/** A URL carries these itself, so they cannot be an endpoint's parameters. */
export const isReservedParameter = (name: string): boolean => name === 'hash' || name === 'environment';

/** Each verify answers with the hashed names and defaults, up to 1,000 times in a batch. */
const MAX_RULE_LENGTH = 16_384;

/** Why a rule cannot be used, if it cannot. */
export function ruleFault(rule: EndpointRule): string | undefined {
  const { includeInHash, timestamp } = rule;
  if (JSON.stringify(rule).length > MAX_RULE_LENGTH)
    return "An endpoint's includeInHash, defaults and separator must fit in 16 KiB.";
  const reserved = includeInHash.find(isReservedParameter);
  if (reserved) return `includeInHash cannot hold ${quote(reserved)}, which a URL uses for the hash itself.`;
  if (!timestamp) return undefined;
  if (!includeInHash.includes(timestamp.parameter))
    return 'timestamp.parameter must be in includeInHash, or anyone could change it.';

  return undefined;
}

// The hash joins the name and the values with no separator, so characters can move from one to the next.

export function valueWarnings(name: string, { includeInHash, timestamp }: EndpointRule): Warning[] {
  // A timestamp has a fixed length, but with a free value on each side its digits can still slide.
  if (new Set(includeInHash.filter((parameter) => parameter !== timestamp?.parameter)).size < 2) return [];
  const detail = `${name} hashes several values with nothing between them: a hash for "ab", "c" also verifies as "a", "bc".`;
  return [{ code: 'ambiguous_fields', detail }];
}

/** Gives a function that warns if an endpoint's name continues that of one which hashes a value. */
export function nameWarningsAmong(
  rules: ReadonlyMap<string, EndpointRule>,
  concerning?: string,
): (longer: string) => Warning[] {
  const lengths = [...new Set([...rules.keys()].map(({ length }) => length))].sort((a, b) => a - b);
  return (longer) =>
    lengths.flatMap((length) => {
      const shorter = longer.slice(0, length);
      if (length >= longer.length || !rules.get(shorter)?.includeInHash.length) return [];
      if (concerning !== undefined && concerning !== shorter && concerning !== longer) return [];
      const detail = `A hash for ${shorter} whose first value starts with "${longer.slice(length)}" can also verify for ${longer}.`;
      return [{ code: 'ambiguous_fields', detail }];
    });
}
