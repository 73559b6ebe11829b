import type { Compilation } from 'webpack';
import type { Build } from '../../common/build';
import { diagnostic, PLUGIN_NAME, warn } from './diagnostics';

export function buildOf(compilation: Compilation): Build {
  return {
    log: {
      error: (message) => void compilation.errors.push(diagnostic(compilation, message)),
      warn: (code, message) => warn(compilation, code, message),
      notice: (message) => compilation.getLogger(PLUGIN_NAME).warn(message),
      info: (message) => compilation.getLogger(PLUGIN_NAME).info(message),
    },
    cache(name) {
      const cache = compilation.getCache(`${PLUGIN_NAME}|${name}`);
      return {
        get: (key, etag) => cache.getPromise(key, etag),
        set: (key, etag, value) => cache.storePromise(key, etag, value),
        provide: (key, etag, compute) => cache.providePromise(key, etag, compute),
      };
    },
  };
}
