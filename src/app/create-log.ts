import { type Level, type Logger, pino } from 'pino';

/** The server's log: JSON for programs, or lines for a person who is developing. */
export function createLog(level: Level | 'silent', isForPeople = false): Logger {
  return pino({ level }, isForPeople ? { write: (json) => process.stderr.write(toLine(json)) } : process.stderr);
}

function toLine(json: string): string {
  const { level, time, msg = '', err, pid: _pid, hostname: _hostname, ...fields } = JSON.parse(json);
  const details = Object.entries(fields).map(
    ([name, value]) => ` ${name}=${typeof value === 'string' ? value : JSON.stringify(value)}`,
  );
  const cause = err?.message && !msg.includes(err.message) ? ` ${err.message}` : '';
  const line = `${new Date(time).toTimeString().slice(0, 8)} ${pino.levels.labels[level]} ${msg}${cause}${details.join('')}`;
  // A visitor's text must not control the terminal.
  return `${line.replace(/\p{Cc}/gu, ' ')}\n`;
}
