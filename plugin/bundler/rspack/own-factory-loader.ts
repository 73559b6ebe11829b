import type { LoaderContext } from 'webpack';

/** Rspack neither concatenates nor inlines a module that mentions itself. Minifiers drop the line. */
export default function ownFactoryLoader(
  this: LoaderContext<object>,
  code: string,
  map?: string,
): void {
  const itself = this._module?.type === 'javascript/esm' ? 'import.meta.main' : 'module.id';
  this.callback(null, `${code}\n;void function () { ${itself}; };`, map);
}
