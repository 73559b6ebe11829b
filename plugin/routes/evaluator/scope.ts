import type { Node } from 'acorn';
import type { Evaluator } from './evaluator';
import type { CodeSite, SourceModule } from './source';
import { either, Unknown, type Value } from './values';

/** The variable that holds the value of `export default`. */
export const DEFAULT_EXPORT = '*default*';

interface Binding {
  value: Value;
  branchDepth: number;
}

export class Scope {
  readonly #bindings = new Map<string, Binding>();
  /** What the function may return. Absent in the scope of a block. */
  readonly returns?: Value[];
  args: Value[] = [];

  constructor(
    readonly evaluator: Evaluator,
    readonly module: SourceModule,
    readonly parent?: Scope,
    isBlock = false,
  ) {
    if (!isBlock) this.returns = [];
  }

  enterBlock(): Scope {
    return new Scope(this.evaluator, this.module, this, true);
  }

  enterFunction(): Scope {
    return new Scope(this.evaluator, this.module, this);
  }

  get functionScope(): Scope {
    return this.returns ? this : this.parent!.functionScope;
  }

  declare(name: string, value: Value): void {
    this.#bindings.set(name, { value, branchDepth: this.evaluator.branchDepth });
  }

  owns(name: string): boolean {
    return this.#bindings.has(name);
  }

  /** The scope that declares the name. */
  ownerOf(name: string): Scope | undefined {
    return this.owns(name) ? this : this.parent?.ownerOf(name);
  }

  read(name: string): Value {
    const owner = this.ownerOf(name);
    return owner && owner.#bindings.get(name)!.value;
  }

  assign(name: string, value: Value): void {
    const owner = this.ownerOf(name);
    const binding = owner && owner.#bindings.get(name);
    if (!binding) return;
    binding.value =
      this.evaluator.branchDepth > binding.branchDepth ? either([binding.value, value]) : value;
  }

  site(node: Node): CodeSite {
    return { module: this.module, node };
  }

  unknown(node: Node): Unknown {
    return new Unknown(this.site(node));
  }
}
