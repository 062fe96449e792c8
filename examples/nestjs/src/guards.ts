import { billing, widget } from './keyloft';

export const viewing = widget.guard({ endpoint: 'render' });
export const editing = widget.guard({ endpoint: 'settings' });
export const fromBilling = billing.guard();
