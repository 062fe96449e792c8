import { Agent, request } from 'node:http';
import { Ajv2020 } from 'ajv/dist/2020.js';

export const ADMIN_KEY = 'admin-key-for-tests-0123456789abcdef';
export const ROOT_KEY = Buffer.alloc(32, 'root key for tests').toString('base64');

const agent = new Agent({ keepAlive: true, timeout: 30_000 });

/** Not by fetch, which takes longer than the service does to answer. */
function exchange(url, method, body, headers) {
  return new Promise((resolve, reject) => {
    const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
    const options = { method, headers: { ...length, ...headers }, agent, maxHeaderSize: 65_536 };
    request(url, options, (response) => {
      const parts = [];
      response.on('data', (part) => parts.push(part)).on('error', reject);
      response.on('end', () =>
        resolve({
          status: response.statusCode,
          headers: new Headers(response.headers),
          text: Buffer.concat(parts).toString(),
        }),
      );
    })
      .on('error', reject)
      .end(typeof body === 'string' ? Buffer.from(body) : body);
  });
}

/** Calls a node over HTTP. `check` sees each response. */
export function apiAt(url, apiKey = ADMIN_KEY, check?) {
  async function call(method, path, body?, headers = {}) {
    const raw = typeof body === 'string' || Buffer.isBuffer(body);
    const sent = raw ? body : JSON.stringify(body);
    const {
      status,
      headers: answered,
      text,
    } = await exchange(url + path, method, sent, {
      ...(apiKey && { authorization: `Bearer ${apiKey}` }),
      ...(body !== undefined && { 'content-type': 'application/json' }),
      ...headers,
    });
    const json = text !== '' && /json/.test(answered.get('content-type') ?? '');
    const result = { status, headers: answered, text, body: json ? JSON.parse(text) : undefined };
    check?.(method, path, result);
    return result;
  }

  /** The body of a call that must succeed. */
  const succeed = (method) => async (path, body?, headers?) => {
    const response = await call(method, path, body, headers);
    if (response.status >= 300) throw new Error(`${method} ${path}: ${response.status} ${response.text}`);
    return response.body;
  };

  return {
    url,
    call,
    get: succeed('GET'),
    post: succeed('POST'),
    put: succeed('PUT'),
    patch: succeed('PATCH'),
    delete: succeed('DELETE'),
    /** The status and code of a call, as in "404 not_found" */
    outcome: async (method, path, body?, headers?) => {
      const { status, body: problem } = await call(method, path, body, headers);
      return status < 300 ? String(status) : `${status} ${problem?.code}`;
    },
    as: (otherKey) => apiAt(url, otherKey, check),
  };
}

export function schemaValidator(document) {
  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  const compiled = new Map();
  return (schema, value) => {
    if (!compiled.has(schema))
      compiled.set(schema, ajv.compile({ ...schema, components: document.components }));
    const validate = compiled.get(schema);
    return validate(value) ? undefined : ajv.errorsText(validate.errors);
  };
}

/** Fails any response that the OpenAPI document does not describe, so that every test also checks the document. */
export function contractCheck(document) {
  const faultOf = schemaValidator(document);
  const paths = Object.entries(document.paths).map(([path, item]) => [
    new RegExp(`^${path.replace(/{\w+}/g, '[^/?]+')}(\\?|$)`),
    item,
  ]);
  return (method, path, { status, headers, body, text }) => {
    const operation = paths.find(([pattern]) => pattern.test(path))?.[1][method.toLowerCase()];
    if (!operation && status < 400) return;
    const described = status >= 400 ? document.components.responses.Problem : operation.responses[status];
    if (!described) throw new Error(`${method} ${path} answered ${status}, which is not documented`);
    if (text === '' && !described.content) return;
    const content = described.content?.[headers.get('content-type')?.split(';')[0]];
    const fault = content ? faultOf(content.schema, body ?? text) : 'its content type is not documented';
    if (fault) throw new Error(`${method} ${path} broke its schema: ${fault}\n${text}`);
  };
}
