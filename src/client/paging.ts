import type { Page } from './contract.js';

/**
 * The items of every page of a list.
 *
 * @example
 * const portals = await allItems((page) => keyloft.portals.list({ ...page, q: 'shop' }));
 */
export async function allItems<Item>(
  list: (page: { limit: number; after?: string }) => Promise<Page<Item>>,
): Promise<Item[]> {
  const items: Item[] = [];
  let after: string | undefined;
  do {
    const page = await list({ limit: 1000, after });
    items.push(...page.items);
    after = page.next ?? undefined;
  } while (after !== undefined);
  return items;
}
