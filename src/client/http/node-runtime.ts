// Node's modules are asked for, not imported, and their types are spelt out: this folder is built for browsers too.

export interface HttpResponse {
  statusCode: number;
  headers: Partial<Record<string, string | string[]>>;
  setEncoding(encoding: 'utf8'): void;
  on(event: 'data', listener: (text: string) => void): void;
  on(event: 'end' | 'error', listener: (error: Error) => void): void;
}

export interface Socket {
  connecting: boolean;
  remoteAddress?: string;
  once(event: 'connect' | 'secureConnect', listener: () => void): void;
  unref(): void;
  destroy(): void;
}

export interface Agent {
  maxFreeSockets: number;
  freeSockets: Partial<Record<string, Socket[]>>;
}

export type Lookup = (
  hostname: string,
  options: { all?: boolean },
  done: (
    error: Error | null,
    found?: string | { address: string; family: number }[],
    family?: number,
  ) => void,
) => void;

export interface HttpRequest {
  reusedSocket: boolean;
  on(event: 'socket', listener: (socket: Socket) => void): void;
  on(event: 'error', listener: (error: Error & { code?: string }) => void): void;
  end(body?: string | Uint8Array): void;
  destroy(): void;
}

export interface Http {
  Agent: new (options: object) => Agent;
  request(options: object, onResponse: (response: HttpResponse) => void): HttpRequest;
}

interface Timers {
  setImmediate: (callback: () => void) => void;
  setTimeout: (callback: () => void, ms: number) => { unref(): void };
  clearTimeout: (timer: unknown) => void;
}

export interface NodeRuntime extends Timers {
  http(secure: boolean): Http;
  dns(): { lookup: Lookup };
}

interface Process {
  versions?: { undici?: string };
  getBuiltinModule?: (name: string) => unknown;
}

function runtimeOf({ versions, getBuiltinModule }: Process = {}): NodeRuntime | undefined {
  // Other runtimes imitate node:http on top of a fetch that is quicker than Node's, which is undici.
  if (!getBuiltinModule || !versions?.undici) return undefined;
  // Not the global ones: under a test's fake timers, no call would leave.
  const { setImmediate, setTimeout, clearTimeout } = getBuiltinModule('node:timers') as Timers;
  const http = (secure: boolean): Http => getBuiltinModule(secure ? 'node:https' : 'node:http') as Http;
  const dns = (): { lookup: Lookup } => getBuiltinModule('node:dns') as { lookup: Lookup };
  return { setImmediate, setTimeout, clearTimeout, http, dns };
}

/** Undefined anywhere but on Node. */
export const NODE_RUNTIME = runtimeOf((globalThis as { process?: Process }).process);
