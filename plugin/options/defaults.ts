/** The defaults that are values. A switch's default is told beside its type. */
export const DEFAULTS = {
  keepReleases: 3,
  prefetch: 'intent',
  protocol: 'h2',
  reportName: 'h2split-report.html',
  retries: 2,
  weight: 1,
} as const;
