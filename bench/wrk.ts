import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

export interface Load {
  perSecond: number;
  /** Milliseconds. */
  p50: number;
  p99: number;
}

export const CONNECTIONS = 16;
const MILLISECONDS: Record<string, number> = { us: 0.001, ms: 1, s: 1000 };

/** Loads an address with wrk. A client written in Node would be slower than the servers, and flatter every ratio. */
export async function load(url: string, seconds: number, encoding: string): Promise<Load> {
  const flags = ['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '--timeout', '30s', '--latency'];
  const { stdout } = await promisify(execFile)('wrk', [...flags, '-H', `Accept-Encoding: ${encoding}`, url]).catch(
    (error) => {
      throw error.code === 'ENOENT' ? new Error('wrk is missing. Install it, as with `apt install wrk`.') : error;
    },
  );
  const failures = /^\s*((?:Non-2xx|Socket errors).*)/m.exec(stdout)?.[1];
  if (failures) throw new Error(`${url} failed under load (${failures}), so its figures would mean nothing.`);

  const latency = (percentile: number) => {
    const [, amount, unit = ''] = new RegExp(`^\\s*${percentile}%\\s+([\\d.]+)(\\w+)`, 'm').exec(stdout) ?? [];
    return Number(amount) * (MILLISECONDS[unit] ?? Number.NaN);
  };
  return { perSecond: Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)?.[1]), p50: latency(50), p99: latency(99) };
}
