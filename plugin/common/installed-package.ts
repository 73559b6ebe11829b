export interface InstalledPackage {
  name: string;
  folder: string;
}

/** The innermost package under `node_modules` that holds a file. */
export function installedPackageOf(file: string): InstalledPackage | undefined {
  const found = /^(?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.replaceAll('\\', '/'));
  return found ? { name: found[1]!, folder: found[0] } : undefined;
}
