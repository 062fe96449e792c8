import { DECADES } from './scene.js';

const BODY = '{"type":"order.paid","größe":1}\r\n';

/** For each format a keyring in every state, with an imported key among them. */
export async function addWebhooks(scene, { WebhookRegistration }) {
  const { api } = scene;
  for (const format of WebhookRegistration.properties.format.enum) {
    const path = await scene.register('webhooks', { name: format, format, toleranceSeconds: DECADES });
    const sign = async () => {
      const { headers } = await api.post(`${path}/sign`, { body: BODY });
      scene.tokens.push({ path, input: { body: BODY, headers } });
    };
    const secret = `whsec_${Buffer.from(`the imported secret for ${format}`).toString('base64')}`;
    await sign();
    for (const fields of [{}, { secret }, {}]) {
      await scene.addKey(path, 'rotate', { graceSeconds: DECADES, ...fields });
      await sign();
    }
    await scene.addKey(path, 'keys');
    for (const version of [1, 2]) await api.post(`${path}/keys/${version}/disable`, { force: true });
    await api.delete(`${path}/keys/1`);
  }
}
