import { KeyloftError } from './client-error.js';
import type { Schemas } from './contract.js';

/** The system's code, such as ECONNREFUSED, from under the layers in which fetch wraps it. */
function systemCode(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const own = 'code' in error && typeof error.code === 'string' ? error.code : undefined;
  return systemCode(error.cause) ?? own;
}

/** Whether no connection was made, so that the request cannot have arrived. */
export function neverSent(error: unknown): boolean {
  return ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN'].includes(systemCode(error) ?? '');
}

const DOUBT = ' The change may or may not have been made.';

/** `changing`: the request was a change, whose fate a lost answer leaves open. */
export function connectionFailure(cause: unknown, url: string, changing: boolean): KeyloftError {
  if (cause instanceof KeyloftError) return cause;
  const doubt = changing && !neverSent(cause) ? DOUBT : '';
  if (cause instanceof Error && cause.name === 'TimeoutError')
    return new KeyloftError('timeout', `Keyloft at ${url} did not answer in time.${doubt}`, { cause });
  const code = systemCode(cause);
  const message = `Keyloft at ${url} cannot be reached${code ? ` (${code})` : ''}.${doubt}`;
  return new KeyloftError('unreachable', message, { cause });
}

const retryAfter = (headers: Headers): number | undefined => Number(headers.get('retry-after')) || undefined;

export function badResponse({ status, headers }: Response, url: string, changing = false): KeyloftError {
  const doubt = changing && status >= 500 ? DOUBT : '';
  const message = `${url} answered with status ${status}, but not as Keyloft does. Check the URL and any proxy.${doubt}`;
  return new KeyloftError('bad_response', message, { status, retryAfterSeconds: retryAfter(headers) });
}

export function objectIn(text: string): object | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}

export async function refusalIn(response: Response, url: string, changing: boolean): Promise<KeyloftError> {
  const { code, detail }: Partial<Schemas['Problem']> = objectIn(await response.text()) ?? {};
  if (typeof code !== 'string' || typeof detail !== 'string') return badResponse(response, url, changing);
  return new KeyloftError(code, detail, {
    status: response.status,
    retryAfterSeconds: retryAfter(response.headers),
  });
}
