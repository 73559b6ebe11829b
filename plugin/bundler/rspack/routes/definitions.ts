import type { Compilation } from 'webpack';
import { nativePlugins } from '../native-plugins';

/** The code that DefinePlugin puts in the place of each expression, such as `process.env.BASE`. */
export function readDefinitions({ compiler, outputOptions }: Compilation): Map<string, string> {
  const definitions = new Map<string, string>();
  function define(name: string, value: unknown): string {
    let code = String(value);
    if (Array.isArray(value)) {
      code = `[${value.map((item, index) => define(`${name}[${index}]`, item)).join()}]`;
    } else if (value && typeof value === 'object') {
      const members = Object.entries(value).map(
        ([key, member]) => `${JSON.stringify(key)}:${define(`${name}.${key}`, member)}`,
      );
      code = `({${members.join()}})`;
    }
    definitions.set(name, code);
    return code;
  }

  for (const values of nativePlugins(compiler, 'DefinePlugin')) {
    for (const [name, value] of Object.entries(values as object)) define(name, value);
  }
  const { publicPath } = outputOptions;
  if (publicPath !== 'auto' && typeof publicPath === 'string')
    definitions.set('__webpack_public_path__', JSON.stringify(publicPath));
  return definitions;
}
