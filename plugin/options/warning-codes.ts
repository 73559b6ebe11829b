/** Teams write these into the option `acceptWarnings`, so none is ever renamed or removed. */
export const WARNING_CODES = [
  'cannot-lower',
  'cannot-minify',
  'damaged-previous',
  'discovery-failed',
  'eval-devtool',
  'not-isolated',
  'not-transpiled',
  'nothing-to-isolate',
  'relative-urls',
  'report-unwritable',
  'reused-names',
  'run-time-routes',
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];
