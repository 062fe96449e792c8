import type { ReactNode } from 'react';

/** Each column's heading, with the way from an item to its cell. */
export type Columns<Item> = Record<string, (item: Item) => ReactNode>;

export function Table<Item>({
  label,
  items,
  columns,
}: {
  label: string;
  items: readonly Item[];
  columns: Columns<Item>;
}): ReactNode {
  const entries = Object.entries(columns);
  const [first] = items;
  const classes = entries.map(([heading, cell]) =>
    heading === 'Actions'
      ? 'row-actions'
      : first !== undefined && typeof cell(first) === 'number'
        ? 'number'
        : undefined,
  );
  const shown = (value: ReactNode): ReactNode =>
    typeof value === 'number' ? value.toLocaleString('en') : value;
  // A few short figures fit a phone as they are. Any other row becomes a block there, with a label on each cell.
  const figures = entries.length <= 4 && classes.slice(1).every((name) => name === 'number');
  return (
    // Where it is too wide all the same it scrolls, and so must take the keyboard's focus.
    <div className="scrolls" tabIndex={0} role="group" aria-label={label}>
      <table className={figures ? undefined : 'stacks'}>
        <thead>
          <tr>
            {entries.map(([heading], column) => (
              <th key={heading} scope="col" className={classes[column]}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {items.map((item, row) => (
            <tr key={row}>
              {entries.map(([heading, cell], column) => (
                <td key={heading} data-label={heading} className={classes[column]}>
                  {shown(cell(item))}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
