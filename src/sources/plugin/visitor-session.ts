import { cookiesForWordPress, withSetCookies } from '../../links/index.ts';
import type { VisitorRequest } from '../../rest/index.ts';
import type { SourceConnection } from '../../wordpress/index.ts';
import type { VisitedPage } from './schemas.ts';
import { type VisitParams, type VisitResult, visit } from './visit.ts';

/** The visits for one request of one visitor. Only the first has the form; all have the visitor's cookies. */
export class VisitorSession {
  readonly #callsMadeAt: (url: string) => string[];
  #request: VisitorRequest;
  #expectedCalls: string[] = [];
  #page: { result: VisitResult; pieces: VisitedPage['pieces'] } | undefined;

  /** @param callsMadeAt The calls, as JSON, that a page last made for this visitor. */
  constructor(request: VisitorRequest, callsMadeAt: (url: string) => string[]) {
    this.#request = request;
    this.#callsMadeAt = callsMadeAt;
  }

  async visitPage(connection: SourceConnection, params: VisitParams): Promise<VisitResult> {
    const request = this.#request;
    const { 'content-type': _, ...headers } = request.headers;
    this.#request = { ...request, method: 'GET', headers, body: undefined };
    this.#expectedCalls = request.body ? this.#callsMadeAt(params.address) : [];
    const expectedCalls = this.#expectedCalls.map((call) => JSON.parse(call));

    const result = await visit(connection, { ...params, expectedCalls }, request);
    const cookies = withSetCookies(headers.cookie ?? '', result.headers['set-cookie']);
    headers.cookie = cookiesForWordPress(cookies, connection.site.urls);
    if (result.outcome.kind === 'page') this.#page = { result, pieces: result.outcome.pieces };
    return result;
  }

  /** A piece that was rendered with the form needs no further visit. */
  async visitPart(connection: SourceConnection, params: VisitParams): Promise<VisitResult> {
    const page = this.#page;
    const ask = (more?: object) => visit(connection, { ...params, ...more }, this.#request);
    if (!page?.pieces) return ask();

    const { contents, calls, sidebars } = page.pieces;
    const toResult = (value: unknown): VisitResult => ({ ...page.result, outcome: { kind: 'part', value } });
    const { sidebar, ids, calls: asked } = params as { sidebar?: string; ids?: number[]; calls?: unknown[] };
    if (sidebar !== undefined && Object.hasOwn(sidebars, sidebar)) return toResult(sidebars[sidebar]);
    if (ids?.every((id) => contents.some((content) => content.id === id))) return toResult(contents);
    if (!asked) return ask();

    const known = asked.map((call) => calls[this.#expectedCalls.indexOf(JSON.stringify(call))]);
    const others = asked.filter((_, at) => !known[at]);
    if (others.length === 0) return toResult(known);
    const result = await ask({ calls: others });
    const { outcome } = result;
    if (outcome.kind !== 'part' || !Array.isArray(outcome.value)) return result;
    const answers = [...outcome.value];
    const merged = known.map((one) => one ?? answers.shift());
    // A call that ends PHP's request leaves the later ones without an outcome.
    const value = merged.includes(undefined) ? merged.slice(0, merged.indexOf(undefined)) : merged;
    return { ...result, outcome: { ...outcome, value } };
  }
}
