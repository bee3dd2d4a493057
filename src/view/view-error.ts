export type ViewErrorCode =
  | 'VIEW_NOT_FOUND'
  | 'VIEW_UNREADABLE'
  | 'VIEW_SYNTAX'
  | 'VIEW_UNKNOWN_FILTER'
  | 'VIEW_UNKNOWN_TEST'
  | 'VIEW_NOT_CALLABLE'
  | 'VIEW_UNDEFINED'
  | 'VIEW_TOO_DEEP'
  | 'VIEW_FAILED';

export interface ViewLocation {
  readonly file: string;
  /** Counted from 1. */
  readonly line: number;
}

const MAX_LOCATIONS_IN_MESSAGE = 10;

/**
 * Any failure to find, compile or render a view. The original error is its `cause`.
 *
 * @example
 * ```ts
 * import { ViewError } from 'wp-node';
 *
 * const isMissingView = (error: unknown) => error instanceof ViewError && error.code === 'VIEW_NOT_FOUND';
 * ```
 */
export class ViewError extends Error {
  override readonly name = 'ViewError';
  readonly code: ViewErrorCode;
  /** What went wrong, without the location. */
  readonly reason: string;
  /** Undefined, like `line`, only when the view given to `render` does not exist. */
  readonly file: string | undefined;
  readonly line: number | undefined;
  /** The includes, `extends` tags, imports and macro calls that led here, innermost first. */
  readonly chain: readonly ViewLocation[];

  /** `locations` has the location of the failure, followed by the chain that led to it. */
  constructor(code: ViewErrorCode, reason: string, locations: readonly ViewLocation[] = [], cause?: unknown) {
    super(describe(reason, locations), cause === undefined ? undefined : { cause });
    this.code = code;
    this.reason = reason;
    this.file = locations[0]?.file;
    this.line = locations[0]?.line;
    this.chain = locations.slice(1);
  }
}

function describe(reason: string, locations: readonly ViewLocation[]): string {
  const [location, ...chain] = locations.slice(0, MAX_LOCATIONS_IN_MESSAGE).map(({ file, line }) => `${file}:${line}`);
  if (location === undefined) return reason;
  if (locations.length > MAX_LOCATIONS_IN_MESSAGE) chain.push('…');
  return chain.length === 0 ? `${location}: ${reason}` : `${location}: ${reason} (from ${chain.join(', ')})`;
}
