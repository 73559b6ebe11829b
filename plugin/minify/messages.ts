export const messages = {
  failed: (file: string, cause: string): string =>
    `${file} cannot be minified: ${cause}\n` +
    'Mend the syntax, or name another minimizer in optimization.minimizer.',
};
