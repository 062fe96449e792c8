import { Secret } from '../../formats/secret.js';
import { webhookKey } from '../../formats/webhook.js';
import { SetupError } from '../errors/setup-error.js';
import { secretVariable, type Environment } from './environment.js';

export interface NotifySettings {
  /** It may hold a token or a login, so it is never shown. */
  url: URL;
  /** The key with which notices are signed */
  key: Secret | undefined;
}

export async function readNotifySettings(env: Environment): Promise<NotifySettings | undefined> {
  const url = (await secretVariable(env, 'KEYLOFT_NOTIFY_URL'))?.trim();
  const secret = (await secretVariable(env, 'KEYLOFT_NOTIFY_SECRET'))?.trim();
  if (url === undefined && secret === undefined) return undefined;
  if (url === undefined) throw new SetupError('KEYLOFT_NOTIFY_SECRET is set, but KEYLOFT_NOTIFY_URL is not.');
  if (!/^https?:\/\/\S+$/i.test(url) || !URL.canParse(url))
    throw new SetupError('KEYLOFT_NOTIFY_URL must be an http or https URL, with no quotes or spaces.');
  const key = secret === undefined ? undefined : webhookKey('standard', secret);
  if (secret !== undefined && (key?.expose().length ?? 0) < 16)
    throw new SetupError(
      'KEYLOFT_NOTIFY_SECRET must be "whsec_" and then base64. "openssl rand -base64 32" makes the second part.',
    );
  return { url: new URL(url), key };
}
