import { inspect } from 'node:util';
import type { RequestReport } from '../app/request-profiler.ts';
import { escapeHtml, type Html, markup, ViewError } from '../view/index.ts';
import { formatReport } from './format-report.ts';
import { editorLink, findThemeFrames, sourceExcerpt } from './source-excerpt.ts';

export const EVENTS_PATH = '/_wp-node/dev';

/** Reloads the page when the server reports another theme generation, including after a reconnect. */
function reloadScript(generation: string): string {
  return `<script>new EventSource('${EVENTS_PATH}').onmessage = ({ data }) => data === '${generation}' || location.reload();</script>`;
}

/** Adds the panel and the reload script to a page. */
export function injectDevPanel(html: string, report: RequestReport, generation: string): string {
  const style =
    'position:fixed;z-index:99999;inset:auto 0 0 auto;max-width:100vw;max-height:70vh;overflow:auto;padding:.4em .8em;background:#1d2327;color:#f0f0f1;font:12px/1.5 monospace';
  const summary = `${report.chosenView ?? 'route'} · ${report.requests.length} request(s)`;
  const panel = `<details id="wp-node-panel" dir="ltr" style="${style}"><summary>${escapeHtml(summary)}</summary><pre style="all:revert">${escapeHtml(formatReport(report))}</pre></details>`;
  const end = html.lastIndexOf('</body>');
  const addition = panel + reloadScript(generation);
  return end === -1 ? html + addition : html.slice(0, end) + addition + html.slice(end);
}

/** An error page with a source excerpt of each script and view that led to the error. */
export function errorPage(error: Error, generation: string): string {
  let rootCause = error;
  while (rootCause.cause instanceof Error) rootCause = rootCause.cause;
  const inViews =
    error instanceof ViewError && error.file ? [{ file: error.file, line: error.line ?? 1 }, ...error.chain] : [];
  const excerpts = [...findThemeFrames(rootCause), ...inViews].map(
    (place, at) => `<h2>${at > 0 ? 'from ' : ''}${editorLink(place)}</h2>${sourceExcerpt(place)}`,
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(error.name)}</title>
<style>
  body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui; overflow-wrap: anywhere; }
  h1 { color: #b32d2e; font-size: 1.4rem; } h2 { font-size: .9rem; }
  pre { padding: 1rem; overflow: auto; background: #f6f7f7; } mark { display: block; background: #facfd2; }
  .comment { color: #646970; } .string { color: #006b2d; } .keyword { color: #7b2fa3; }
</style>
<h1>${escapeHtml(error instanceof ViewError ? error.reason : error.message)}</h1>
${excerpts.join('\n')}
${rootCause instanceof ViewError ? '' : `<h2>Stack</h2><pre>${escapeHtml(rootCause.stack ?? '')}</pre>`}
${reloadScript(generation)}`;
}

/** `{{ dump(post) }}` */
export function dump(...values: unknown[]): Html {
  const text = values.map((value) => inspect(value, { depth: 4, maxStringLength: 300 })).join('\n');
  return markup(
    `<pre dir="ltr" style="padding:1em;overflow:auto;background:#1d2327;color:#f0f0f1;font:12px/1.5 monospace">${escapeHtml(text)}</pre>`,
  );
}
