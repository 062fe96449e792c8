// The component's own server. It holds no secret, only an API key that may verify.
import { createServer } from 'node:http';
import { html, sendPage } from './page.js';

export function componentServer(widget) {
  async function answer(url) {
    const endpoint = /^\/(render|settings)(\?|$)/.exec(url)?.[1];
    if (!endpoint) return [404, html`<p>Not found.</p>`];
    // At the settings endpoint, Keyloft passes only a token that was signed in edit mode.
    const result = await widget.verify({ url, endpoint });
    if (!result.valid) return [403, html`<p>Refused: ${result.code}</p>`];
    const { sitedomain, instanceid } = result.claims;
    return endpoint === 'render'
      ? [200, html`<p>Hello, ${sitedomain}</p>`]
      : [200, html`<p>Settings of instance ${instanceid}</p>`];
  }
  return createServer((request, response) =>
    answer(request.url).then(
      ([status, page]) => sendPage(response, status, page),
      (error) => sendPage(response, 503, html`<p>Keyloft did not verify: ${error.code}</p>`),
    ),
  );
}
