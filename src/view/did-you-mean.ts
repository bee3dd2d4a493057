/** A suffix for an error message that suggests the closest known name. Empty if no name is close. */
export function didYouMean(name: string, known: Iterable<string>): string {
  let nearest: string | undefined;
  let minEdits = Math.max(1, Math.floor(name.length / 3)) + 1;
  for (const candidate of known) {
    const edits = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (candidate !== name && edits < minEdits) [nearest, minEdits] = [candidate, edits];
  }
  return nearest === undefined ? '' : `. Did you mean "${nearest}"?`;
}

/** The edit distance: the number of insertions, deletions, substitutions and swaps of adjacent letters. */
function editDistance(from: string, to: string): number {
  const rows: number[][] = [];
  const at = (row: number, column: number) => rows[row]?.[column] ?? Infinity;
  for (let row = 0; row <= from.length; row++) {
    const cells = [row];
    rows.push(cells);
    for (let column = 1; column <= to.length; column++) {
      const changed = at(row - 1, column - 1) + (from[row - 1] === to[column - 1] ? 0 : 1);
      const isSwap = from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const swapped = isSwap ? at(row - 2, column - 2) + 1 : Infinity;
      cells.push(Math.min(at(row - 1, column) + 1, at(row, column - 1) + 1, changed, swapped));
    }
  }
  return at(from.length, to.length);
}
