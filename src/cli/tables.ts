import { formatValue } from '../presentation/fields.js';
import { inert, type Line } from './terminal.js';

/** Each column's heading, with the way from an item to its cell. */
export type Columns<Item> = Record<string, (item: Item) => unknown>;

function aligned(rows: readonly (readonly unknown[])[]): string[] {
  const cells = rows.map((row) => row.map((cell) => inert(formatValue(cell)) || '-'));
  const widths: number[] = [];
  for (const row of cells)
    row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  return cells.map((row) =>
    row.map((cell, column) => (column < row.length - 1 ? cell.padEnd(widths[column] ?? 0) : cell)).join('  '),
  );
}

export function table<Item>(items: readonly Item[], columns: Columns<Item>): Line[] {
  const [head = '', ...body] = aligned([
    Object.keys(columns).map((heading) => heading.toUpperCase()),
    ...items.map((item) => Object.values(columns).map((cell) => cell(item))),
  ]);
  return [{ text: head, tone: 'heading' }, ...body];
}

/** Labels beside their values. An undefined value leaves its row out. */
export function details(rows: readonly (readonly [string, unknown])[]): Line[] {
  return aligned(rows.filter(([, value]) => value !== undefined));
}
