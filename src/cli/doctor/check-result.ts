/** One line of the doctor's report. Only `fail` means that the site cannot be served. */
export interface CheckResult {
  level: 'ok' | 'warn' | 'fail' | 'skip';
  subject: string;
  /** What the check found and, for a problem, the fix. */
  text: string;
}

export function okOrWarning(subject: string, warning: string | undefined, okText: string): CheckResult {
  return { level: warning ? 'warn' : 'ok', subject, text: warning ?? okText };
}

export function skipped(subject: string, text: string): CheckResult {
  return { level: 'skip', subject, text };
}

export function formatCheckResult({ level, subject, text }: CheckResult): string {
  return `${level.padEnd(5)} ${subject.padEnd(21)} ${text}`;
}
