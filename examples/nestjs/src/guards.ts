import { Keyloft } from 'keyloft-client';

const keyloft = new Keyloft({
  url: process.env.KEYLOFT_URL?.split(','),
  apiKey: process.env.KEYLOFT_API_KEY,
});

export const viewing = keyloft.component('widget').guard({ endpoint: 'render' });
export const editing = keyloft.component('widget').guard({ endpoint: 'settings' });
export const fromBilling = keyloft.webhook('billing').guard();
