import type { MainQuery } from './main-query.ts';

export type ResolvedUrl =
  | {
      kind: 'query';
      query: MainQuery;
      /** True for the URL that the site's own links use. A page has unlimited other URLs. */
      isCanonical?: boolean;
      /** WordPress's status and headers, if known. */
      status?: number;
      headers?: Record<string, string>;
      /** The name of the plugin's template that WordPress chose. */
      template?: string;
      /** Finds a redirect that replaces this page, if any. It runs while the page renders. */
      findOverride?: () => Promise<Redirect | undefined>;
    }
  | (ForwardedResponse & { isCanonical: boolean })
  | Redirect;

export interface Redirect {
  kind: 'redirect';
  status: number;
  location: string;
  headers?: Record<string, string>;
}

/** A response that WordPress rendered without the theme's views, with its links rewritten to the frontend. */
export interface ForwardedResponse {
  kind: 'forwarded';
  status: number;
  body: string | Uint8Array;
  headers: Record<string, string>;
  /** The name of the plugin's template that rendered the response. */
  template?: string;
}
