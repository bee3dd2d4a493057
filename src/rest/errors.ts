/** WordPress could not be reached, or did not give a usable answer. */
export class WordPressError extends Error {
  override readonly name = 'WordPressError';
  /** WordPress's own error code, such as `rest_no_route`, or one that describes the fault. */
  readonly code: string;
  readonly status: number | undefined;
  /** False when the request was at fault, so that trying again later would not help. */
  readonly outage: boolean;

  constructor(message: string, details: { code: string; status?: number; outage?: boolean; cause?: unknown }) {
    super(message, { cause: details.cause });
    this.code = details.code;
    this.status = details.status;
    this.outage = details.outage ?? details.status !== 400;
  }
}

/** A template tag was given an argument that cannot be honoured. */
export class UnsupportedError extends Error {
  override readonly name = 'UnsupportedError';
}

/** Whether WordPress's failure is behind an error, however many layers have wrapped it. */
export function isOutage(error: unknown): boolean {
  if (error instanceof WordPressError) return error.outage;
  return error instanceof Error && isOutage(error.cause);
}

/** Whether WordPress turned a request down, as opposed to failing at it. */
export function isDeniedOrMissing(error: unknown): error is WordPressError {
  return error instanceof WordPressError && [401, 403, 404].includes(error.status ?? 0);
}
