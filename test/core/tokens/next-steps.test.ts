import { expect, test } from 'vitest';
import { nodeForFile } from '../../support/node.js';
import { addApplication, addCaller, addComponent } from '../../support/owners.js';

const node = nodeForFile();

test("a new user's refusals name the next step", async () => {
  const [widget, forms] = [await addComponent(node.api), await addApplication(node.api)];
  const reader = await addCaller(node.api, ['read']);
  for (const [api, path, body, code, step] of [
    [
      node.api,
      widget.path,
      { siteDomain: 'new.example.com' },
      'unknown_instance',
      `PUT ${widget.path}/instances/`,
    ],
    [node.api, forms.path, { endpoint: 'other' }, 'unknown_endpoint', 'keyloft endpoint set'],
    [node.api, forms.path, { endpoint: 'helloworld' }, 'missing_parameter', 'Give it a value'],
    [node.api, '/v1/portals/nowhere', {}, 'not_found', 'register it first'],
    [reader.api, forms.path, {}, 'forbidden', '--add-grant'],
  ])
    expect((await api.call('POST', `${path}/sign`, body)).body).toMatchObject({
      code,
      detail: expect.stringContaining(step),
    });
});
