import { inReactSyntax, inVueSyntax, type PageNode } from './tree';

/** Both tables share one `import()` for each page. The minifier drops the one that is not used. */
export function pageTableCode(root: PageNode, requestOf: (file: string) => string): string {
  const files = filesIn(root);
  const loaderOf = (file: string): string => `page${files.indexOf(file)}`;

  const react = ({ segment, file, children }: PageNode): string =>
    record({
      path: segment && JSON.stringify(inReactSyntax(segment)),
      index: !segment && !children ? 'true' : undefined,
      lazy: file && `() => ${loaderOf(file)}().then(toRoute)`,
      children: children && list(children.map(react)),
    });
  const vue = ({ segment, file, children }: PageNode, top = ''): string =>
    record({
      path: JSON.stringify(segment ? inVueSyntax(segment) : top),
      component: file && loaderOf(file),
      children: children && list(indexFirst(children).map((child) => vue(child))),
    });

  return [
    ...files.map((it) => `const ${loaderOf(it)} = () => import(${JSON.stringify(requestOf(it))});`),
    'const toRoute = ({ default: Component, ...route }) => ({ Component, ...route });',
    `export const reactRoutes = [${react(root)}];`,
    `export const vueRoutes = [${vue(root, '/')}];`,
  ].join('\n');
}

/** Vue Router takes the first of equal paths, and a group's layout has its parent's path. */
function indexFirst(nodes: PageNode[]): PageNode[] {
  const holdsIndex = ({ segment, children }: PageNode): boolean =>
    !segment && (children?.some(holdsIndex) ?? true);
  return nodes.toSorted((a, b) => Number(holdsIndex(b)) - Number(holdsIndex(a)));
}

function filesIn({ file, children = [] }: PageNode): string[] {
  return [...(file ? [file] : []), ...children.flatMap(filesIn)];
}

function record(fields: Record<string, string | undefined>): string {
  const given = Object.entries(fields).filter(([, code]) => code !== undefined);
  return `{ ${given.map(([key, code]) => `${key}: ${code}`).join(', ')} }`;
}

function list(items: string[]): string {
  return `[\n${items.join(',\n')}]`;
}
