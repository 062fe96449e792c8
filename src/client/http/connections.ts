import type { Outgoing, Reply } from './exchange.js';
import type { Http, HttpRequest, NodeRuntime } from './node-runtime.js';

/** Below the time after which load balancers forget an idle connection without a word */
const IDLE_MS = 30_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** Forward-auth's headers can be three times as long as the URL. */
const MAX_HEADER_BYTES = 64 * 1024;

/** Some firewalls refuse a request without these. */
const AS_FETCH = { 'user-agent': 'node', accept: '*/*' };

interface Target {
  http: Http;
  hostname: string;
  port: string;
  prefix: string;
  /** Its idle connections do not keep the process alive. */
  kept: object;
  fresh: object;
}

/** Requests by node:http on kept-alive connections, which takes a third of the time that `fetch` does. */
export class Connections {
  readonly #targets = new Map<string, Target>();

  constructor(private readonly runtime: NodeRuntime) {}

  readonly exchange = (outgoing: Outgoing): Promise<Reply> =>
    new Promise((resolve, reject) => {
      const { node, path, method, headers, body, timeoutMs, repeatable } = outgoing;
      const { http, hostname, port, prefix, kept, fresh } = this.#targets.get(node) ?? this.add(node);
      const { setTimeout, clearTimeout } = this.runtime;
      let answering = false;
      let timedOut = false;
      const fail = (error: Error): void => {
        clearTimeout(timer);
        reject(error);
      };
      const send = (agent: object): HttpRequest => {
        const sent = http.request(
          {
            agent,
            hostname,
            port,
            path: prefix + path,
            method,
            headers: { ...AS_FETCH, ...headers },
            maxHeaderSize: MAX_HEADER_BYTES,
          },
          (response) => {
            answering = true;
            let text = '';
            response.setEncoding('utf8');
            response.on('data', (part) => (text += part));
            response.on('error', fail);
            response.on('end', () => {
              clearTimeout(timer);
              const get = (name: string): string | null => response.headers[name]?.toString() ?? null;
              resolve({ status: response.statusCode, headers: { get }, text });
            });
          },
        );
        sent.on('error', (error) => {
          const closedWhileIdle = sent.reusedSocket && ['ECONNRESET', 'EPIPE'].includes(error.code ?? '');
          if (closedWhileIdle && !answering && !timedOut) request = send(fresh);
          else fail(error);
        });
        sent.end(body);
        return sent;
      };
      // A kept connection may turn out closed, with no telling whether the request arrived. A change cannot risk that.
      let request = send(repeatable ? kept : fresh);
      const timer = setTimeout(
        () => {
          timedOut = true;
          reject(new DOMException('The operation was aborted due to timeout', 'TimeoutError'));
          request.destroy();
        },
        Math.min(timeoutMs, LONGEST_TIMER_MS),
      );
    });

  private add(node: string): Target {
    const { protocol, hostname, port, pathname } = new URL(node);
    const http = this.runtime.http(protocol === 'https:');
    const target = {
      http,
      hostname: hostname.replace(/^\[|\]$/g, ''),
      port,
      prefix: pathname.replace(/\/$/, ''),
      kept: new http.Agent({ keepAlive: true, timeout: IDLE_MS }),
      fresh: new http.Agent({ keepAlive: false }),
    };
    this.#targets.set(node, target);
    return target;
  }
}
