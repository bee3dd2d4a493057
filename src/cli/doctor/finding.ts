/** One line of the doctor's report. Only `fail` means that the site cannot be served. */
export interface Finding {
  level: 'ok' | 'warn' | 'fail' | 'skip';
  subject: string;
  /** What was seen and, unless all is well, the cure. */
  text: string;
}

export function judge(subject: string, warning: string | undefined, otherwise: string): Finding {
  return { level: warning ? 'warn' : 'ok', subject, text: warning ?? otherwise };
}

export function skip(subject: string, text: string): Finding {
  return { level: 'skip', subject, text };
}

export function formatFinding({ level, subject, text }: Finding): string {
  return `${level.padEnd(5)} ${subject.padEnd(21)} ${text}`;
}
