import { promisify } from 'node:util';
import type { OutputFileSystem } from 'webpack';
import type { FileSystem } from '../../../release/output-folder';

const METHODS = ['readFile', 'writeFile', 'stat', 'mkdir', 'rmdir', 'rename', 'unlink'] as const;

/** webpack's types leave out `rename`, which Node and memfs both have. */
export function withPromises(fs: OutputFileSystem & { rename?: unknown }): FileSystem {
  const methods = METHODS.flatMap((name) => {
    const method = fs[name];
    return typeof method === 'function' ? [[name, promisify(method.bind(fs))]] : [];
  });
  return Object.fromEntries(methods);
}
