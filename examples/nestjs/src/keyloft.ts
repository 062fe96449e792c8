import { Keyloft, type ComponentClient, type Held, type WebhookClient } from 'keyloft-client';

const keyloft = new Keyloft({
  url: process.env.KEYLOFT_URL?.split(','),
  apiKey: process.env.KEYLOFT_API_KEY,
});

export let widget: Held<ComponentClient>;
export let billing: Held<WebhookClient>;

/** From now on both owners verify in this process, and go on for a lease if Keyloft is away. */
export async function holdKeys() {
  const options = { leaseSeconds: Number(process.env.LEASE_SECONDS ?? 900) };
  [widget, billing] = await Promise.all([
    keyloft.component('widget').hold(options),
    keyloft.webhook('billing').hold(options),
  ]);
}
