/** Lays rows out in columns, two spaces apart. A row may lack its last cells. */
export function columns(rows: string[][]): string {
  const widths = rows[0].map((_, i) => rows.reduce((widest, row) => Math.max(widest, row[i]?.length ?? 0), 0))
  return rows
    .map((row) =>
      row
        .map((cell, i) => cell.padEnd(widths[i]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n')
}
