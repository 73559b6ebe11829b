/** The defaults that are values. A switch's default is told beside its type. */
export const DEFAULTS = {
  keepReleases: 3,
  protocol: 'h2',
  reportName: 'h2split-report.html',
  weight: 1,
} as const;
