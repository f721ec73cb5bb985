import type { ReactNode } from 'react';

export interface Column<Row> {
  heading: string;
  cell: (row: Row) => ReactNode;
  /** `main` takes the spare width, `wide` is left out on a phone, and `actions` has no heading. */
  kind?: 'main' | 'wide' | 'number' | 'wide number' | 'actions';
}

interface TableProps<Row> {
  label: string;
  rows: Row[];
  keyOf?: (row: Row) => string;
  columns: (Column<Row> | false)[];
}

/** A link with the class `row-link` makes its whole row clickable. */
export function Table<Row>({ label, rows, keyOf, columns }: TableProps<Row>): ReactNode {
  const shown = columns.filter((column) => column !== false);
  return (
    <div className="table-scroll">
      <table aria-label={label}>
        <thead>
          <tr>
            {shown.map(({ heading, kind }) => (
              <th key={heading} scope="col" className={kind}>
                <span className={kind === 'actions' ? 'unseen' : undefined}>{heading}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf?.(row) ?? (row as { id: string }).id}>
              {shown.map(({ heading, cell, kind }) => (
                <td key={heading} className={kind}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
