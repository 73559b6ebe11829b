import { findAll } from '../evaluator/syntax';
import { callOf, Dict, Func, optionsOf, type Value } from '../evaluator/values';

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
