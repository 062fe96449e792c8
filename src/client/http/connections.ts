import { isOutage, timeoutError, type Outgoing, type Reply } from './exchange.js';
import { Host } from './host.js';
import type { Agent, HttpRequest, NodeRuntime } from './node-runtime.js';

const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** Forward-auth's headers can be three times as long as the URL. */
const MAX_HEADER_BYTES = 64 * 1024;

/** Some firewalls refuse a request without these. */
const AS_FETCH = { 'user-agent': 'node', accept: '*/*' };

/** Requests by node:http on kept-alive connections, which takes a third of the time that `fetch` does. */
export class Connections {
  readonly #hosts = new Map<string, Host>();

  constructor(private readonly runtime: NodeRuntime) {}

  readonly exchange = (outgoing: Outgoing): Promise<Reply> =>
    new Promise((resolve, reject) => {
      const { node, path, method, headers, body, timeoutMs, repeatable, signal, background } = outgoing;
      const host = this.#hosts.get(node) ?? this.add(node);
      const { http, hostname, port, prefix, kept, fresh } = host;
      const { setTimeout, clearTimeout } = this.runtime;
      let answering = false;
      let failed = false;
      let connected = false;
      let address: string | undefined;
      const fail = (error: Error): void => {
        if (failed) return;
        failed = true;
        clearTimeout(timer);
        if (!signal?.aborted) host.leave(address, kept);
        reject(connected ? error : Object.assign(error, { neverSent: true }));
      };
      const send = (agent: Agent): HttpRequest => {
        const sent = http.request(
          {
            agent,
            hostname,
            port,
            path: prefix + path,
            method,
            headers: { ...AS_FETCH, ...headers },
            maxHeaderSize: MAX_HEADER_BYTES,
            signal,
          },
          (response) => {
            answering = true;
            if (isOutage({ status: response.statusCode })) host.leave(address, kept);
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
        sent.on('socket', (socket) => {
          if (background) socket.unref();
          address = socket.remoteAddress;
          if (!socket.connecting) connected = true;
          else {
            socket.once('connect', () => (address = socket.remoteAddress));
            // No byte of the request leaves before the handshake has ended.
            socket.once(host.secure ? 'secureConnect' : 'connect', () => (connected = true));
          }
        });
        sent.on('error', (error) => {
          const closedWhileIdle = sent.reusedSocket && ['ECONNRESET', 'EPIPE'].includes(error.code ?? '');
          if (closedWhileIdle && !answering && !failed) request = send(fresh);
          else fail(error);
        });
        sent.end(body);
        return sent;
      };
      // A kept connection may turn out closed, with no telling whether the request arrived. A change cannot risk that.
      let request = send(repeatable ? kept : fresh);
      const timer = setTimeout(
        () => {
          fail(timeoutError());
          request.destroy();
        },
        Math.min(timeoutMs, LONGEST_TIMER_MS),
      );
      if (background) timer.unref();
    });

  private add(node: string): Host {
    const host = new Host(node, this.runtime);
    this.#hosts.set(node, host);
    return host;
  }
}
