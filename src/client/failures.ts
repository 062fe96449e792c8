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

/** `changing`: the request was a change, whose fate a lost answer leaves open. */
export function connectionFailure(cause: unknown, url: string, changing: boolean): KeyloftError {
  if (cause instanceof KeyloftError) return cause;
  const doubt = changing && !neverSent(cause) ? ' The change may or may not have been made.' : '';
  if (cause instanceof Error && cause.name === 'TimeoutError')
    return new KeyloftError('timeout', `Keyloft at ${url} did not answer in time.${doubt}`, { cause });
  const code = systemCode(cause);
  const message = `Keyloft at ${url} cannot be reached${code ? ` (${code})` : ''}.${doubt}`;
  return new KeyloftError('unreachable', message, { cause });
}

export function badResponse({ status }: Response, url: string): KeyloftError {
  const message = `${url} answered with status ${status}, but not as Keyloft does. Check the URL and any proxy.`;
  return new KeyloftError('bad_response', message, { status });
}

export function objectIn(text: string): object | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}

export async function refusalIn(response: Response, url: string): Promise<KeyloftError> {
  const { code, detail }: Partial<Schemas['Problem']> = objectIn(await response.text()) ?? {};
  if (typeof code !== 'string' || typeof detail !== 'string') return badResponse(response, url);
  const retryAfterSeconds = Number(response.headers.get('retry-after')) || undefined;
  return new KeyloftError(code, detail, { status: response.status, retryAfterSeconds });
}
