export const MAX_TOKEN_LENGTH = 8192;

/** How far the issuer's clock and the verifier's may differ. */
export const CLOCK_SKEW_MS = 60_000;

/** Why a token made at `signedAt` does not hold at `now`, if it does not. Times are in milliseconds. */
export function ageFault(
  signedAt: number,
  maxAgeSeconds: number | null,
  now: number,
): 'not_yet_valid' | 'expired' | undefined {
  if (signedAt > now + CLOCK_SKEW_MS) return 'not_yet_valid';
  if (maxAgeSeconds !== null && now - signedAt > maxAgeSeconds * 1000 + CLOCK_SKEW_MS) return 'expired';
  return undefined;
}
