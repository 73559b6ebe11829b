/** Of each kind that may be inlined, the nonce that it needs, or the empty string. */
export type Permits = Partial<Record<'script' | 'style', string>>;

export type HeaderReader = (name: string) => unknown;

const NONCE = /^'nonce-([\w+/=-]+)'$/i;
const OVERRIDES_UNSAFE_INLINE = {
  script: /^'(nonce-|sha\d+-|strict-dynamic')/i,
  style: /^'(nonce-|sha\d+-)/i,
};

/** The policies in some Content-Security-Policy headers, each of which may hold several. */
export function policiesIn(...headers: unknown[]): string[] {
  return headers.flatMap((header) => (header ? String(header).split(',') : []));
}

/** A response's policies. One that only reports counts too, as a report is a false alarm. */
export function policiesOf(header: HeaderReader): string[] {
  return policiesIn(
    header('content-security-policy'),
    header('content-security-policy-report-only'),
  );
}

/** What every one of the policies lets a page inline. `nonce` is the app's own choice, if any. */
export function permitsOf(policies: string[], nonce?: string): Permits {
  return {
    script: permitOf('script', policies, nonce),
    style: permitOf('style', policies, nonce),
  };
}

function permitOf(kind: keyof Permits, policies: string[], preferred = ''): string | undefined {
  const restrictions = policies
    .map((policy) => sourcesFor(kind, policy))
    .filter((sources): sources is string[] => !!sources && !allowsAnyInline(kind, sources))
    .map((sources) => sources.flatMap((source) => NONCE.exec(source)?.[1] ?? []));
  return [preferred, ...(restrictions[0] ?? [])].find((nonce) =>
    restrictions.every((nonces) => nonces.includes(nonce)),
  );
}

function sourcesFor(kind: keyof Permits, policy: string): string[] | undefined {
  const directives = policy.split(';').map((directive) => directive.trim().split(/\s+/));
  return [`${kind}-src-elem`, `${kind}-src`, 'default-src']
    .map((wanted) => directives.find(([name]) => name!.toLowerCase() === wanted))
    .find(Boolean)
    ?.slice(1);
}

function allowsAnyInline(kind: keyof Permits, sources: string[]): boolean {
  return (
    sources.some((source) => source.toLowerCase() === "'unsafe-inline'") &&
    !sources.some((source) => OVERRIDES_UNSAFE_INLINE[kind].test(source))
  );
}
