import type { Targets } from './targets';

/** For each flag of `output.environment`, a transform whose need shows that a target lacks it. */
const SIGN_OF_ABSENCE = {
  arrowFunction: 'transform-arrow-functions',
  const: 'transform-block-scoping',
  let: 'transform-block-scoping',
  computedProperty: 'transform-computed-properties',
  destructuring: 'transform-destructuring',
  forOf: 'transform-for-of',
  spread: 'transform-object-rest-spread',
  methodShorthand: 'transform-shorthand-properties',
  templateLiteral: 'transform-template-literals',
  optionalChaining: 'transform-optional-chaining',
  logicalAssignment: 'transform-logical-assignment-operators',
  bigIntLiteral: 'a BigInt literal',
  symbol: 'transform-typeof-symbol',
  objectAssign: 'transform-object-rest-spread',
  globalThis: 'transform-nullish-coalescing-operator',
  hasOwn: 'transform-class-static-block',
  domAppendRemove: 'transform-object-rest-spread',
  domIterable: 'transform-object-rest-spread',
};

/**
 * Makes webpack write its own code for the targets. Minimizers read the same flags, so they bring
 * no newer syntax back.
 */
export function environmentFor({ lacks }: Targets): Record<string, boolean> {
  const absent = Object.entries(SIGN_OF_ABSENCE).filter(([, sign]) => lacks.includes(sign));
  return {
    ...Object.fromEntries(absent.map(([flag]) => [flag, false])),
    // webpack warns of top-level await where targets lack async functions, but those get lowered.
    asyncFunction: true,
  };
}
