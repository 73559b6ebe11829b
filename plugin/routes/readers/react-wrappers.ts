import { findAll } from '../evaluator/syntax';
import { callOf, Dict, Func, optionsOf, type Closure, type Value } from '../evaluator/values';

/** Tells `loadable(() => import(…))` from `memo(() => <Page />)`. */
export function isLoaderLike({ closure, props }: Func): boolean {
  if ((props.get('prototype') as Dict | undefined)?.props?.has('render')) return false;
  if (!closure) return true;
  const code = codeOf(closure);
  if (/\bcreateElement\b|jsx/.test(code)) return false;
  return closure.node.params.length === 0 || code.includes('import(');
}

/** What a wrapper such as `Loadable(Page)` was given, or made lazy, and its component mentions. */
export function capturedBy(component: Func): Value[] {
  const methods = optionsOf(component.props.get('prototype')).flatMap((it) =>
    it instanceof Dict ? [...it.props.values()] : [],
  );
  const closures = [component, ...methods].flatMap(
    (it) => (it instanceof Func && it.closure) || [],
  );
  const captured = closures.flatMap(({ node, scope }) => {
    if (!scope.functionScope.parent) return [];
    return findAll(node, 'Identifier').flatMap(({ name }) => {
      const owner = scope.ownerOf(name);
      const value = scope.read(name);
      const isLocal = owner?.functionScope.parent !== undefined;
      return isLocal && (owner.args.includes(value) || callOf(value)) ? [value] : [];
    });
  });
  return [...new Set(captured)].filter((it) => it !== component);
}

export function callsImport(value: Value): boolean {
  return value instanceof Func && !!value.closure && codeOf(value.closure).includes('import(');
}

function codeOf({ node, scope }: Closure): string {
  return scope.module.text.slice(node.start, node.end);
}
