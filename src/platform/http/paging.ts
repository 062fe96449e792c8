import { Type, type TSchema } from '@sinclair/typebox';
import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import { Integer, Text } from './fields.js';
import { named, nullable, string } from './schemas.js';

export class PageQuery {
  @Integer(1, 1000, { description: 'The most items to return.', default: 100 })
  limit = 100;

  @Text({ description: 'The `next` of the page before.', min: 0 })
  after?: string;

  @Text({ description: 'Only items whose name holds this text, in any letter case.', min: 0 })
  q?: string;
}

export interface Page<T> {
  items: T[];
  next: string | null;
}

export function pageSchema(item: TSchema): TSchema {
  return named(`${item.title ?? ''}Page`, {
    items: Type.Array(item),
    next: nullable(string('shop', 'Pass as `after` for the next page; null on the last.')),
  });
}

/** Makes a page of rows that were fetched with one more than the limit. */
export function pageOf<Row, Item>(
  rows: Row[],
  limit: number,
  cursor: (row: Row) => string,
  view: (row: Row) => Item,
): Page<Item> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { items: rows.slice(0, limit).map(view), next: last === undefined ? null : cursor(last) };
}

/** One page of a query, ordered and searched by a text column. */
export async function fetchPage<Row extends ObjectLiteral, Item>(
  select: SelectQueryBuilder<Row>,
  by: keyof Row & string,
  { limit, after, q }: PageQuery,
  view: (row: Row) => Item,
): Promise<Page<Item>> {
  const column = `${select.alias}.${by}`;
  if (after) select.andWhere(`${column} > :after`, { after });
  if (q) select.andWhere(`strpos(lower(${column}), lower(:q)) > 0`, { q });
  const rows = await select
    .orderBy(column)
    .limit(limit + 1)
    .getMany();
  return pageOf(rows, limit, (row) => String(row[by]), view);
}
