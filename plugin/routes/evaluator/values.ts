import type { Function as FunctionNode } from 'acorn';
import type { ImportCall } from '../module-graph';
import type { Scope } from './scope';
import type { CodeSite, SourceModule } from './source';

export type Primitive = string | number | boolean | null | undefined;
export type Settled = Primitive | RegExp | Dict | List | Func | Promised | Either | Unknown;
export type Value = Settled | Deferred;

export class Dict {
  readonly props: Map<string, Value>;
  /** Those keys of `props` that the object may not have. */
  mayLack?: Set<string>;
  /** Set once the object may have keys other than those in `props`. */
  rest?: Unknown;
  /** Answers for the keys of a module, which are worked out only when asked for. */
  lookUp?: (key: string) => Value;

  constructor(
    props: Iterable<readonly [string, Value]> = [],
    /** The branch that made it. */
    public branch = 0,
    readonly site?: CodeSite,
  ) {
    this.props = new Map(props);
  }
}

export class List {
  constructor(
    /** Every item that the array may hold. An Unknown can stand for any number of them. */
    public items: Value[],
    /** The array holds just these items, so its length and indexes are known. */
    public exact = true,
    readonly branch = 0,
  ) {}
}

export type Native = (args: Value[], self: Value, site?: CodeSite) => Value;

export interface Closure {
  node: FunctionNode;
  scope: Scope;
}

/** A function or a class. */
export class Func extends Dict {
  constructor(
    readonly code: Closure | Native,
    branch = 0,
  ) {
    super([['prototype', new Dict([], branch)]], branch);
  }

  get closure(): Closure | undefined {
    return typeof this.code === 'function' ? undefined : this.code;
  }
}

export class Promised {
  constructor(
    readonly value: Value,
    readonly importCalls: ImportCall[] = [],
  ) {}
}

/** One of several values, by a condition that only the running app can decide. */
export class Either {
  constructor(readonly options: Settled[]) {}
}

export type Origin =
  | { kind: 'import'; from: string }
  | { kind: 'member'; of: Unknown; key: string }
  | { kind: 'call'; callee: Unknown; args: Value[] };

/** A value that only the running app knows. What libraries return is known by its origin. */
export class Unknown {
  /** Known to be an object, and so truthy. */
  isObject = false;

  constructor(
    readonly site?: CodeSite,
    readonly origin?: Origin,
  ) {}
}

/** A value of another module, which is parsed only if somebody needs the value. */
export class Deferred {
  #compute: (() => Value) | undefined;
  #value: Settled = new Unknown();

  constructor(
    compute: () => Value,
    /** The module that the value comes from. */
    readonly module?: SourceModule,
  ) {
    this.#compute = compute;
  }

  get value(): Settled {
    // Taken first, so that a value that depends on itself stays unknown.
    const compute = this.#compute;
    this.#compute = undefined;
    if (compute) this.#value = settle(compute());
    return this.#value;
  }
}

export function settle(value: Value): Settled {
  return value instanceof Deferred ? value.value : value;
}

export function optionsOf(value: Value): Settled[] {
  const settled = settle(value);
  return settled instanceof Either ? settled.options : [settled];
}

const MAX_OPTIONS = 64;

export function either(values: Value[]): Value {
  if (values.length <= 1) return values[0];
  const merge = (): Settled => {
    const options = [...new Set(values.flatMap(optionsOf))];
    if (options.length > MAX_OPTIONS) return new Unknown();
    return options.length === 1 ? options[0] : new Either(options);
  };
  return values.some((value) => value instanceof Deferred) ? new Deferred(merge) : merge();
}

/** Could be anything at all. In a list that is not exact, it stands for any number of items. */
export function isUnknownValue(value: Value): value is Unknown {
  return value instanceof Unknown && !value.isObject;
}

export function isPrimitive(value: Value): value is Primitive {
  return value === null || typeof value !== 'object';
}

/** Undefined where only the running app can tell. */
export function isTruthy(value: Value): boolean | undefined {
  return unanimous(value, (option) =>
    option instanceof Unknown ? option.isObject || undefined : Boolean(option),
  );
}

export function isNullish(value: Value): boolean | undefined {
  return unanimous(value, (option) => {
    if (option instanceof Unknown) return option.isObject ? false : undefined;
    return option === null || option === undefined;
  });
}

function unanimous(value: Value, ask: (it: Settled) => boolean | undefined): boolean | undefined {
  const [first, ...others] = optionsOf(value).map(ask);
  return others.every((answer) => answer === first) ? first : undefined;
}

export function asString(value: Value): string | undefined {
  const settled = settle(value);
  return typeof settled === 'string' ? settled : undefined;
}

/** The call, if a library's function returned the value. */
export function callOf(value: Value): Extract<Origin, { kind: 'call' }> | undefined {
  return value instanceof Unknown && value.origin?.kind === 'call' ? value.origin : undefined;
}

/** For `useMemo` or `React.useMemo`, `useMemo`. */
export function lastKeyOf({ origin }: Unknown): string | undefined {
  return origin?.kind === 'member' ? origin.key : undefined;
}

/** Which export of which package the value is, such as `RouterModule.forRoot`. */
export function exportOf(value: Value): { from: string; name: string } | undefined {
  if (value instanceof Deferred && value.module?.reexportsRouter) return exportOf(value.value);
  const origin = value instanceof Unknown ? value.origin : undefined;
  if (origin?.kind === 'import') return { from: origin.from, name: '' };
  // Tracing libraries wrap a router's function in one that takes the same arguments.
  if (origin?.kind === 'call')
    return origin.args.length === 1 ? exportOf(origin.args[0]) : undefined;
  if (origin?.kind !== 'member') return undefined;

  const owner = exportOf(origin.of);
  if (!owner || origin.key === 'default') return owner;
  return { from: owner.from, name: owner.name ? `${owner.name}.${origin.key}` : origin.key };
}
