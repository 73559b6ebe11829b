export const messages = {
  notIsolated: (module: string): string =>
    `Only isolated routes need "${module}", but a cache group puts it in a file that others load, ` +
    'and Rspack cannot take it back.\n' +
    "Give that group in optimization.splitChunks chunks: 'initial', or a test that leaves it out.",
};
