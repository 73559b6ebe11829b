const LAZY_IMPORT = /\bimport\(\s*(['"])(.+?)\1\s*\)/g;
const REACT_LAZY = /\blazy\(\(\)\s*=>\s*Promise\.resolve\((lazyModule\d+)\)\)/g;

/** Makes each `import()` of a kept module static, so that it concatenates, and drops the others. */
module.exports = async function floorLoader(source) {
  const { keep } = this.getOptions();
  const resolve = this.getResolve();
  const imports = [];
  let result = source;

  for (const [call, , request] of source.matchAll(LAZY_IMPORT)) {
    const isKept = keep.includes(await resolve(this.context, request));
    const namespace = `lazyModule${imports.length}`;
    if (isKept) imports.push(`import * as ${namespace} from '${request}';`);
    result = result.replace(call, isKept ? `Promise.resolve(${namespace})` : 'null');
  }
  // React's lazy() would suspend even for a module that is there.
  return [result.replace(REACT_LAZY, '$1.default'), ...imports].join('\n');
};
