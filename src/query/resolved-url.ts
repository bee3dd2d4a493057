import type { MainQuery } from './main-query.ts';

export type ResolvedUrl =
  | {
      kind: 'query';
      query: MainQuery;
      /** Set for the one address that the site's own links use. Others can be made up without end. */
      isCanonical?: boolean;
      /** WordPress's own, where they are known. */
      status?: number;
      headers?: Record<string, string>;
      /** The name of the plugin's template that WordPress chose. */
      template?: string;
      /** Finds what the visitor gets in place of this page, if anything. It is asked while the page renders. */
      findOverride?: () => Promise<Redirect | undefined>;
    }
  | (ForwardedResponse & { isCanonical: boolean })
  | Redirect;

export interface Redirect {
  kind: 'redirect';
  status: number;
  location: string;
}

/** A response that WordPress made without the theme's views, with its links on the frontend. */
export interface ForwardedResponse {
  kind: 'forwarded';
  status: number;
  body: string | Uint8Array;
  headers: Record<string, string>;
  /** The name of the plugin's template that made it. */
  template?: string;
}
