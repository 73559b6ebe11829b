export const messages = {
  badQuery: (cause: string): string =>
    `The option transpile.targets is not a browserslist query: ${cause} ` +
    "Write it as in 'chrome 80, safari 14'.",

  badBrowserslist: (cause: string): string =>
    `The project's browserslist cannot be read: ${cause} ` +
    'Mend it, or name the browsers in the option transpile.targets.',

  utf16Browserslist: (file: string): string => `${file} is saved as UTF-16; save it as UTF-8.`,

  noKnownBrowser: (browsers: string[]): string =>
    `The targets (${browsers.join(', ') || 'none'}) hold no browser that Babel has data for. ` +
    "Add one to the browserslist or to transpile.targets, such as 'chrome 80'.",

  unknownPolyfill: (option: string, name: string, nearest: string): string =>
    `The option transpile.${option} names "${name}", which is no stable core-js module. ` +
    `Did you mean "${nearest}"?`,

  evalDevtool: (devtool: string): string =>
    `The devtool "${devtool}" hides each module in a string, so nothing is transpiled or ` +
    "polyfilled. Use one without eval, such as 'cheap-module-source-map', or set transpile: false.",

  cannotLower: (place: string, syntax: string, browsers: string[]): string =>
    `${place} uses ${syntax}, which cannot be lowered for ${browsers.join(', ')}. ` +
    'It will fail there, and may take its file with it. Rewrite the code or raise the targets; ' +
    'if those browsers never load it, add it to transpile.exclude.',

  unitsLeft: (file: string, causes: string[]): string =>
    `Part of ${file} is left as it is, so older browsers may fail on it:\n${causes.join('\n')}\n` +
    'Rewrite the code, compile it with a loader, or add its source file to transpile.exclude.',

  failed: (place: string, cause: string): string => `${place} cannot be transpiled: ${cause}`,

  fileLeft: (file: string, cause: string): string =>
    `${file} is left as it is, so older browsers may fail on it: ${cause}. ` +
    'If another plugin rewrites the file, have it run at a later stage of processAssets; ' +
    'if webpack is newer than this plugin, update the plugin.',

  bootstrapNotFound: "the function around webpack's runtime was not found",
  factoriesNotFound: 'its modules were not found',
  factoriesNotFunctions: 'its modules are not plain functions',

  babelLoader:
    'babel-loader also runs in this build. The plugin lowers syntax and adds polyfills after it, ' +
    'so you can drop @babel/preset-env, @babel/plugin-transform-runtime and imports of core-js. ' +
    'If only JSX or TypeScript is left, scriptRule() from h2-split-webpack-plugin/loaders ' +
    'replaces babel-loader.',
};
