import { plural } from '../../manifest/plural';
import { CHECKS, type Check } from './findings';
import type { PlacedFinding, RouteResult, Survey } from './survey';

const TITLES: Record<Check, string> = {
  status: 'Status',
  http2: 'HTTP/2',
  'early-hints': '103',
  link: 'Link',
  compression: 'Compression',
  caching: 'Caching',
};
const MAX_URLS_SHOWN = 3;

type Verdict = 'ok' | 'warning' | 'fault' | 'skipped';

/** What `--json` prints. */
export interface Report {
  url: string;
  ok: boolean;
  routes: { path: string; url: string; status: number; checks: Record<Check, Verdict> }[];
  findings: (Omit<PlacedFinding, 'url'> & { urls: string[] })[];
}

export function toReport(url: string, { findings, routes }: Survey, skipped: string[]): Report {
  const grouped = new Map<string, Report['findings'][number]>();
  for (const { url: where, ...finding } of [
    ...findings,
    ...routes.flatMap((one) => one.findings),
  ]) {
    if (skipped.includes(finding.check)) continue;
    const key = `${finding.check} ${finding.problem}`;
    if (!grouped.has(key)) grouped.set(key, { ...finding, urls: [] });
    const { urls } = grouped.get(key)!;
    if (!urls.includes(where)) urls.push(where);
  }

  const isHttp2 = !findings.some(({ check }) => check === 'http2');
  function verdict(route: RouteResult, check: Check): Verdict {
    if (skipped.includes(check)) return 'skipped';
    if (check === 'http2') return isHttp2 ? 'ok' : 'fault';
    const levels = route.findings.filter((one) => one.check === check).map(({ level }) => level);
    if (levels.length > 0) return levels.includes('fault') ? 'fault' : 'warning';
    return route.status === 200 && (isHttp2 || check !== 'early-hints') ? 'ok' : 'skipped';
  }

  return {
    url,
    ok: [...grouped.values()].every(({ level }) => level !== 'fault'),
    routes: routes.map((route) => ({
      path: route.path,
      url: route.url,
      status: route.status,
      checks: Object.fromEntries(CHECKS.map((check) => [check, verdict(route, check)])) as Record<
        Check,
        Verdict
      >,
    })),
    findings: [...grouped.values()],
  };
}

export function formatReport({ url, routes, findings }: Report): string {
  const shown = { ok: 'ok', warning: 'warning', fault: 'FAULT', skipped: '-' };
  const rows = [
    ['Route', ...CHECKS.map((check) => TITLES[check])],
    ...routes.map(({ path, checks }) => [path, ...CHECKS.map((check) => shown[checks[check]])]),
  ];
  const widths = rows[0]!.map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]!.length), 0),
  );
  const table = rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]!))
      .join('  ')
      .trimEnd(),
  );

  const details = findings.map(({ level, check, problem, fix, urls }) => {
    const more = urls.length > MAX_URLS_SHOWN ? ` and ${urls.length - MAX_URLS_SHOWN} more` : '';
    return `${shown[level]} (${TITLES[check]}): ${problem}\n  At: ${urls.slice(0, MAX_URLS_SHOWN).join(', ')}${more}\n  Fix: ${fix}`;
  });
  const faults = findings.filter(({ level }) => level === 'fault').length;
  const summary = `${url}: ${plural(routes.length, 'route')}, ${plural(faults, 'fault')}, ${plural(findings.length - faults, 'warning')}`;
  return [table.join('\n'), ...details, summary].join('\n\n');
}
