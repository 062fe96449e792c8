// The site that embeds the component. It holds no secret, only an API key that may sign.
import { createServer } from 'node:http';
import { html, sendPage } from './page.js';

export function hostServer(widget, siteDomain) {
  async function pageAt(path) {
    if (path === '/') {
      const { renderUrl } = await widget.sign({ siteDomain });
      return html`<h1>A visitor's page</h1>
        <iframe title="Component" src="${renderUrl}"></iframe>
        <p><a href="/edit">Edit this page</a></p>`;
    }
    if (path === '/edit') {
      // A real site checks here that the user may edit: this token opens the settings.
      const { renderUrl, settingsUrl } = await widget.sign({ siteDomain, mode: 'edit' });
      return html`<h1>An editor's page</h1>
        <iframe title="Component" src="${renderUrl}"></iframe>
        <iframe title="Settings" src="${settingsUrl}"></iframe>
        <p><a href="/">View as a visitor</a></p>`;
    }
  }
  return createServer((request, response) =>
    pageAt(request.url).then(
      (page) => sendPage(response, page ? 200 : 404, page ?? html`<p>Not found.</p>`),
      (error) => sendPage(response, 503, html`<p>Keyloft did not sign: ${error.code}</p>`),
    ),
  );
}
