/** One visitor's request, with only the headers that may reach WordPress. */
export interface VisitorRequest {
  method: string;
  headers: Record<string, string>;
  body?: Uint8Array;
  ip: string | undefined;
  /** The frontend's configured origin, to which WordPress may then redirect. */
  origin: string | undefined;
  /** WordPress's home, if the request is for the domain of a language. */
  home?: string;
}
