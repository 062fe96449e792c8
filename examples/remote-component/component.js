// The component's own server. `widget` is held, so it verifies in this process.
import { html, sendPage } from './page.js';

export function componentHandler(widget) {
  async function answer(url) {
    const endpoint = /^\/(render|settings)(\?|$)/.exec(url)?.[1];
    if (!endpoint) return [404, html`<p>Not found.</p>`];
    // At the settings endpoint, only a token that was signed in edit mode passes.
    const result = await widget.verify({ url, endpoint });
    if (!result.valid) return [403, html`<p>Refused: ${result.code}</p>`];
    const { sitedomain, instanceid } = result.claims;
    return endpoint === 'render'
      ? [200, html`<p>Hello, ${sitedomain}</p>`]
      : [200, html`<p>Settings of instance ${instanceid}</p>`];
  }
  return (request, response) =>
    answer(request.url).then(
      ([status, page]) => sendPage(response, status, page),
      (error) => sendPage(response, 503, html`<p>Not verified: ${error.code}</p>`),
    );
}
