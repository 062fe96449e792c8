import { Keyloft, type Schemas } from '../../../src/client/index.js';
import { PREFIX } from '../base-path.js';
import { tabSlot } from './storage.js';

const HOME = `${PREFIX}/console`;
const RETURN_PATH = `${HOME}/login`;

/** What this tab keeps while its person is at the provider */
interface Pending {
  flow: string;
  state: string;
  page: string;
}

const pending = tabSlot('signOn');
const { logins } = new Keyloft({ url: location.origin + PREFIX });

export const providerNames = async (): Promise<string[]> =>
  (await logins.providers()).items.map(({ name }) => name);

export async function leaveFor(provider: string): Promise<void> {
  const { url, flow, state } = await logins.start({ provider });
  if (!pending.set(JSON.stringify({ flow, state, page: location.href } satisfies Pending)))
    throw new Error('This browser blocks session storage, which the sign-in needs. Allow it for this site.');
  location.assign(url);
}

function takePending(): Partial<Pending> {
  const text = pending.get();
  pending.clear();
  try {
    return { ...(JSON.parse(text ?? '{}') as Partial<Pending>) };
  } catch {
    return {};
  }
}

/** The page itself if it is one of this console's, and otherwise the overview. */
function ownPage(page = HOME): string {
  if (!URL.canParse(page, location.origin)) return HOME;
  const { href, pathname } = new URL(page, location.origin);
  const own = href.startsWith(`${location.origin}${HOME}/`) && pathname !== RETURN_PATH;
  return own ? href : HOME;
}

/** What a provider's answer leads to. */
export type Arrival =
  { finishing: Promise<Schemas['SignedIn']> } | { forTerminal: string; port: number } | { reason: Error };

const ANSWER_FIELDS = ['code', 'state', 'iss', 'error', 'error_description'];

function handOver(query: URLSearchParams, port: number): Arrival {
  if (port !== 0 && (port < 1024 || port > 65_535))
    return {
      reason: new Error('This sign-in names a port that "keyloft login" never uses. It was not passed on.'),
    };
  // Encoded anew, since a link must not choose what someone pastes into a terminal.
  const answer = new URLSearchParams([...query].filter(([name]) => ANSWER_FIELDS.includes(name)));
  return { forTerminal: answer.toString(), port };
}

/** Call it once, before anything is drawn: it takes the provider's code out of the address and the tab's history. */
export function takeArrival(): Arrival | undefined {
  if (location.pathname !== RETURN_PATH) return undefined;
  const answer = location.search.slice(1);
  const query = new URLSearchParams(answer);
  const port = /\.cli\.(\d+)$/.exec(query.get('state') ?? '')?.[1];
  const { flow, state, page } = port === undefined ? takePending() : {};
  history.replaceState(null, '', ownPage(page));
  if (port !== undefined) return handOver(query, Number(port));
  if (answer === '') return undefined;
  // Before the error's text too, or any link could put its words on this page.
  if (!flow || query.get('state') !== state)
    return {
      reason: new Error('That answer belongs to no sign-in that this tab has under way. Sign in again.'),
    };
  if (!query.has('error')) return { finishing: logins.finish({ flow, answer }) };
  // So that the admin sees it among the failures.
  logins.finish({ flow, answer }).catch(() => undefined);
  const words = [query.get('error'), query.get('error_description')].filter(Boolean).join(': ');
  return { reason: new Error(`The provider did not sign you in. It said: ${words.slice(0, 500)}`) };
}
