/** What `set` would make of `params` for each pair in `added`. `set` itself reads all parameters every time. */
export function mergeParams(params: URLSearchParams, added: [string, string][]): URLSearchParams {
  const values = new Map(added);
  const unplaced = new Map(values);
  const merged = new URLSearchParams();
  for (const [name, value] of params) {
    if (!values.has(name) || unplaced.delete(name)) merged.append(name, values.get(name) ?? value);
  }
  for (const [name, value] of unplaced) merged.append(name, value);
  return merged;
}
