import { KeyloftError } from './client-error.js';
import type { AnswerOf, BodyOf, OperationId, QueryOf } from './contract.js';
import { badResponse, connectionFailure, objectIn, refusalIn } from './failures.js';
import { checkedBaseUrl, pathAndQuery, type PathValues } from './request-url.js';
import { isRepeatable, retryDelay } from './retries.js';
import { ROUTES } from './routes.generated.js';

export interface KeyloftOptions {
  /** `http://127.0.0.1:7380` unless given */
  url?: string;
  apiKey?: string;
  /** For each try. Unless given: 5 s for tokens and reads, 30 s for changes, an hour for work on the whole database. */
  timeoutMs?: number;
  /** How often a call is tried again where that is safe. 2 unless given. */
  retries?: number;
  /** Called when a change was made, but some nodes had not confirmed it after 2 seconds. */
  onUnconfirmedNodes?: (count: number) => void;
  fetch?: typeof fetch;
}

interface Call<Id extends OperationId> {
  path?: PathValues;
  query?: QueryOf<Id>;
  body?: BodyOf<Id>;
  /** In place of `body`. The headers hold its type. */
  raw?: { bytes: Uint8Array; headers: Record<string, string> };
}

const WHOLE_DATABASE: OperationId[] = ['backup', 'audit.verify', 'rootKey.rotate'];

/** Sends the API's operations by their ids, with time-outs and retries. */
export class Transport {
  readonly url: string;
  // Private at run time too, so that logging a client does not show its API key.
  readonly #options: KeyloftOptions;

  constructor(options: KeyloftOptions) {
    this.url = checkedBaseUrl(options.url ?? 'http://127.0.0.1:7380');
    const apiKey = options.apiKey?.trim();
    // fetch would refuse such a key too, but with the key in its message.
    if (apiKey && !/^[!-~]+$/.test(apiKey))
      throw new KeyloftError('unauthorized', 'An API key holds only printable ASCII, and no space.');
    this.#options = { ...options, apiKey };
  }

  json<Id extends OperationId>(id: Id, call: Call<Id> = {}): Promise<AnswerOf<Id>> {
    return this.send(id, call, async (response) => {
      const answer = objectIn(await response.text());
      if (!answer && response.status !== 204) throw badResponse(response, this.url);
      return answer as AnswerOf<Id>;
    });
  }

  text<Id extends OperationId>(id: Id, call: Call<Id> = {}): Promise<string> {
    return this.send(id, call, (response) => response.text());
  }

  async *stream(id: OperationId): AsyncGenerator<Uint8Array> {
    const body = await this.send(id, {}, (response) => Promise.resolve(response.body));
    const reader = (body as ReadableStream<Uint8Array> | null)?.getReader();
    try {
      // Not every browser can iterate over a stream.
      for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) yield part.value;
    } catch (error) {
      throw connectionFailure(error, this.url, false);
    } finally {
      await reader?.cancel().catch(() => undefined);
    }
  }

  private async send<Id extends OperationId, T>(
    id: Id,
    call: Call<Id>,
    read: (response: Response) => Promise<T>,
  ): Promise<T> {
    const [method, template, answerType] = ROUTES[id];
    const url = this.url + pathAndQuery(template, call.path, call.query);
    const repeatable = isRepeatable(id, method);
    const changing = method !== 'GET' && !repeatable;
    const {
      timeoutMs = WHOLE_DATABASE.includes(id) ? 3_600_000 : repeatable ? 5000 : 30_000,
      retries = 2,
      fetch = globalThis.fetch,
    } = this.#options;
    const request = this.request(method, call);
    for (let failures = 0; ; failures++) {
      try {
        const response = await fetch(url, { ...request, signal: AbortSignal.timeout(timeoutMs) });
        // A login page may answer 200 too.
        const expected = answerType
          ? response.headers.get('content-type')?.startsWith(answerType)
          : response.status === 204;
        if (!response.ok || !expected) throw await refusalIn(response, this.url, changing);
        const answer = await read(response);
        this.reportUnconfirmed(response);
        return answer;
      } catch (cause) {
        const error = connectionFailure(cause, this.url, changing);
        const delay = failures < retries ? retryDelay(error, repeatable, failures) : undefined;
        if (delay === undefined) throw error;
        await new Promise((resolve) => setTimeout(resolve, delay));
      }
    }
  }

  private request(
    method: string,
    { body, raw }: Pick<Call<OperationId>, 'raw'> & { body?: unknown },
  ): RequestInit {
    const { apiKey } = this.#options;
    const content = raw ? new Uint8Array(raw.bytes) : body === undefined ? undefined : JSON.stringify(body);
    const headers = {
      ...(apiKey && { authorization: `Bearer ${apiKey}` }),
      ...(raw?.headers ?? (content && { 'content-type': 'application/json' })),
    };
    // Following a redirect could hand a secret to another host.
    return { method, headers, body: content, redirect: 'manual' };
  }

  private reportUnconfirmed({ headers }: Response): void {
    const count = Number(headers.get('keyloft-unconfirmed-nodes'));
    if (count > 0) this.#options.onUnconfirmedNodes?.(count);
  }
}
