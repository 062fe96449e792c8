import { decodePercent } from '../../formats/encodings.js';
import { webhookHeaders } from '../../formats/webhook.js';
import type { NotifySettings } from '../../platform/config/notify-settings.js';
import { codeOf } from '../../platform/errors/setup-error.js';

export const DELIVERY_MS = 10_000;

const ANSWERED = 'The receiver answered';

/** Whether the receiver is there, and would not have this request. */
export const isRefusal = (fault: string | undefined): boolean =>
  !!fault?.startsWith(`${ANSWERED} 4`) && !fault.includes('429');

/** Posts a notice once. Returns why it was not taken, in words that hold nothing of the URL or the answer. */
export async function deliver(
  { url, key }: NotifySettings,
  { id, body }: { id: string; body: string },
  now: number,
  stopping?: AbortSignal,
): Promise<string | undefined> {
  const stamp = { id, timestamp: String(Math.floor(now / 1000)) };
  const login = [url.username, url.password].map((part) => decodePercent(part) ?? part).join(':');
  const headers = {
    'content-type': 'application/json',
    'webhook-id': id,
    ...(key && webhookHeaders('standard', [key], stamp, body)),
    ...(login !== ':' && { authorization: `Basic ${Buffer.from(login).toString('base64')}` }),
  };
  const patience = new AbortController();
  const giveUp = (): void => patience.abort();
  const timer = setTimeout(giveUp, DELIVERY_MS);
  stopping?.addEventListener('abort', giveUp);
  try {
    const target = url.origin + url.pathname + url.search;
    const {
      status,
      ok,
      body: answer,
    } = await fetch(target, { method: 'POST', headers, body, redirect: 'manual', signal: patience.signal });
    await answer?.cancel();
    if (ok) return undefined;
    return `${ANSWERED} ${status}${status < 400 ? ', and Keyloft follows no redirect' : ''}.`;
  } catch (error) {
    if (patience.signal.aborted) return `The receiver did not answer within ${DELIVERY_MS / 1000} seconds.`;
    return `The receiver cannot be reached (${codeOf((error as Error).cause) ?? 'no connection'}).`;
  } finally {
    clearTimeout(timer);
    stopping?.removeEventListener('abort', giveUp);
  }
}
