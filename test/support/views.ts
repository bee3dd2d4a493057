/** What a view gives as the whole page at `path`. For a 500, that is the error's message. */
export async function renderAt(wordpress, view, { path = '/about/', files = {} } = {}) {
  const theme = `export default { menus: { primary: 'Primary' }, onError(error) { globalThis.lastError = error; } };`;
  const site = await wordpress.frontend({ 'theme.ts': theme, 'views/index.njk': view, ...files });
  const { status, text } = await site.get(path);
  return status === 500 ? `500 ${globalThis.lastError.message}` : text.trim();
}
