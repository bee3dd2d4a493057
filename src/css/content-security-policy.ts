/** Whether a response may have `<style>` elements. A security plugin may send policies that allow only files. */
export function allowsInlineStyles(headers: Record<string, string> = {}): boolean {
  const policies = headers['content-security-policy']?.toLowerCase().split(',') ?? [];
  return policies.every((policy) => {
    const directives = policy.split(';').map((directive) => directive.trim().split(/\s+/));
    const sources = ['style-src-elem', 'style-src', 'default-src']
      .map((wanted) => directives.find(([name]) => name === wanted))
      .find(Boolean);
    return !sources || (sources.includes("'unsafe-inline'") && !sources.some((one) => /^'(?:nonce|sha\d+)-/.test(one)));
  });
}
