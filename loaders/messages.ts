export function unknownMode(mode: string): string {
  return `scssRule() knows no mode "${mode}". Pass webpack's: "production", "development" or "none".`;
}

export function missingPackages(names: string[]): string {
  return `scssRule() needs packages that are not installed. Run: npm install --save-dev ${names.join(' ')}`;
}

export function oldPackages(old: { name: string; version: string; oldest: number }[]): string {
  const needs = old.map(
    ({ name, version, oldest }) => `${name} ${oldest} or later (found ${version})`,
  );
  const specs = old.map(({ name, oldest }) => `${name}@${oldest}`);
  return `scssRule() needs ${needs.join(' and ')}. Run: npm install --save-dev ${specs.join(' ')}`;
}

export function unreadableTsconfig(folder: string, cause: string): string {
  return `Cannot read the tsconfig.json that applies to ${folder}: ${cause}`;
}

export function notUtf8(file: string): string {
  return `${file} holds null bytes, as UTF-16 does. Save it as UTF-8.`;
}
