const DESCRIPTIONS = {
  page_hits_total: 'Pages served from the cache, expired ones included.',
  page_misses_total: 'Pages that were rendered while the visitor waited.',
  page_errors_total: 'Requests answered with 500 or 503.',
  purges_total: 'Purges carried out by this process.',
  cdn_purge_failures_total: 'Calls of onPurge that failed.',
  cdn_pending_tags: 'Cache tags whose purge the CDN has not accepted yet.',
  wordpress_requests_total: 'Requests to WordPress.',
  wordpress_failures_total: 'Requests to WordPress that got no answer, or a 5xx.',
  wordpress_request_seconds_total: 'Time spent on requests to WordPress.',
  cache_entries: 'Entries in the memory cache.',
  cache_bytes: 'Bytes that the memory cache counts against its budget.',
};

export type Metrics = Record<keyof typeof DESCRIPTIONS, number>;

export function createMetrics(): Metrics {
  return Object.fromEntries(Object.keys(DESCRIPTIONS).map((name) => [name, 0])) as Metrics;
}

export function addMetrics(one: Metrics, other: Metrics): Metrics {
  return Object.fromEntries(
    Object.entries(one).map(([name, count]) => [name, count + other[name as keyof Metrics]]),
  ) as Metrics;
}

/** Prometheus's text format. */
export function formatMetrics(metrics: Metrics): string {
  return Object.entries(DESCRIPTIONS)
    .map(([key, help]) => {
      const name = `wp_node_${key}`;
      const type = key.endsWith('_total') ? 'counter' : 'gauge';
      return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${name} ${metrics[key as keyof Metrics]}\n`;
    })
    .join('');
}
