const escaped = (value) => String(value).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** A template whose values stay text. */
export const html = (parts, ...values) => String.raw({ raw: parts }, ...values.map(escaped));

export function sendPage(response, status, body) {
  // Tokens travel in URLs, which must reach neither a cache nor another site.
  response.writeHead(status, {
    'content-type': 'text/html; charset=utf-8',
    'cache-control': 'no-store',
    'referrer-policy': 'no-referrer',
  });
  response.end(`<!doctype html><title>Keyloft example</title>${body}`);
}
