import { notAnObject, problem, unknownOption, wrongType } from './messages';

export function checkOptionTypes<Options extends object>(
  rule: string,
  options: Options,
  types: Record<keyof Options, 'string' | 'boolean'>,
): void {
  const known = Object.keys(types);
  if (typeof options !== 'object' || options === null) throw problem(notAnObject(rule, known));

  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name)) throw problem(unknownOption(rule, name, known));
    const type = types[name as keyof Options];
    if (value !== undefined && typeof value !== type) {
      throw problem(wrongType(rule, name, type, value));
    }
  }
}
