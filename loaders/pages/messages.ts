export function ruleMissing(): string {
  return 'h2-split-webpack-plugin/pages needs a rule: add pagesRule() to module.rules.';
}

export function unreadableFolder(folder: string, code: string | undefined): string {
  return (
    `Cannot read the pages folder ${folder} (${code}). ` +
    `Name it from webpack's context, as in pagesRule({ dir: './src/pages' }).`
  );
}

export function samePath(first: string, second: string, path: string): string {
  return `The pages ${first} and ${second} both stand for ${path}. Rename or remove one.`;
}

export function twoLayouts(first: string, second: string): string {
  return `The layouts ${first} and ${second} are in one folder. Remove one.`;
}

export function badName(file: string, name: string): string {
  return (
    `The page ${file} has "${name}" in its path. A parameter fills a whole name, as in [slug], ` +
    `[[lang]] or [...rest], and a name cannot hold ":", "*" or "?".`
  );
}

export function restNotLast(file: string): string {
  return `The page ${file} lies under a [...rest] folder, where only an index page can.`;
}
