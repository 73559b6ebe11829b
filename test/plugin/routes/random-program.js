/** Programs that always end. With `hasInputs` they read `window.on`, `.off` and `.count`. */
function randomProgram(seed, hasInputs) {
  let state = seed;
  let names = 0;
  const below = (limit) => ((state = (state * 48271) % 2147483647) >>> 3) % limit;
  const pick = (...choices) => choices[below(choices.length)];
  const oneOf = (...makers) => pick(...makers)();
  const variable = () => pick('a', 'b', 'c');
  const key = () => pick('x', 'y', '1');
  const input = (unknown, known) => (hasInputs && below(3) === 0 ? unknown : known);

  function expression(context, depth = 2) {
    const inner = () => expression(context, depth - 1);
    // A call for each item could make the list, and so the work, grow without bounds.
    const test = () => expression({ locals: [...context.locals, 'item'] }, depth - 1);
    if (depth === 0) {
      const leaves = [variable(), variable(), below(4), `'${pick('p', '2', '')}'`, 'null'];
      return input(`window.${pick('on', 'off', 'count')}`, pick(...leaves, ...context.locals));
    }
    const operators = ['+', '+', '-', '*', '%', '<', '===', '==', '&&', '||', '??', '&', ','];
    return oneOf(
      () => expression(context, 0),
      () => `(${inner()} ${pick(...operators)} ${inner()})`,
      () => `(${inner()} ${pick(...operators)} ${inner()})`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `(${pick('!', '-', '+', 'typeof ')}(${inner()}))`,
      () => `(${target(context)} ${pick('=', '+=', '+=', '||=', '&&=', '??=')} ${inner()})`,
      () => `(${target(context)}${pick('++', '--')})`,
      () => `\`\${${inner()}}-\``,
      () => `${pick('list.length', 'list[0]', 'list.join()', 'list.pop()', 'list.shift()')}`,
      () =>
        `${pick(`object[${key() === '1' ? 1 : "'x'"}]`, `('${key()}' in object)`, 'Object.keys(object).join()')}`,
      () => `({ x: 1, ...(${inner()} ? object : {}) }).x`,
      () => `(${inner()})${pick('', '?')}.length`,
      () => `list.${pick('some', 'every', 'find')}((item) => ${test()})`,
      () =>
        `list.filter((item) => ${test()}).${pick('length', 'reduce((sum, item) => sum + item, 0)')}`,
      () => (context.canCall ? `helper(${inner()})` : inner()),
    );
  }

  function target(context) {
    const index = () => `list[${below(4) ? 0 : `(${variable()}++, 0)`}]`;
    return oneOf(
      variable,
      variable,
      variable,
      () => `object['${key()}']`,
      () => (context.isInLoop ? variable() : index()),
    );
  }

  function block(context, depth) {
    return `{ ${Array.from({ length: 1 + below(3) }, () => statement(context, depth - 1)).join('\n')} }`;
  }

  function loop(context, depth) {
    const name = `i${names++}`;
    const label = `loop${names++}`;
    const limit = input('window.count', below(4));
    const jumps = [...context.jumps, 'break', 'continue', `break ${label}`, `continue ${label}`];
    const body = block(
      { ...context, jumps, isInLoop: true, locals: [...context.locals, name] },
      depth,
    );
    return pick(
      `${label}: for (${pick('let', 'var')} ${name} = 0; ${name} < ${limit}; ${name}++) ${body}`,
      `{ let ${name} = 0; ${label}: while (${name}++ < ${limit}) ${body} }`,
      `{ let ${name} = 0; ${label}: do ${body} while (++${name} < ${limit}); }`,
      `{ let ${name} = 0; ${label}: for (;;) { if (${name}++ >= ${limit}) break; ${body} } }`,
      `${label}: for (const ${name} of list.slice(0, 3)) ${body}`,
      `${label}: for (const ${name} in { ...object }) ${body}`,
    );
  }

  function statement(context, depth) {
    const value = () => expression(context);
    const simple = [
      () => `${variable()} += ${value()};`,
      () => `${target(context)} = ${value()};`,
      () => `list.${pick('push', 'push', 'unshift')}(${value()});`,
      () => pick('list.reverse();', `list.splice(1, 1, ${value()});`, `delete object['${key()}'];`),
      () => `if (${value()}) ${pick(...context.jumps, `${variable()}++`)};`,
      () => `${pick(...context.jumps, `${variable()}++`)};`,
    ];
    if (depth <= 0) return oneOf(...simple);
    const inner = (jumps = []) => block({ ...context, jumps: [...context.jumps, ...jumps] }, depth);
    const label = `block${names++}`;
    return oneOf(
      () => oneOf(...simple),
      () => `if (${value()}) ${inner()} else ${inner()}`,
      () => loop(context, depth),
      () => loop(context, depth),
      () => `${label}: ${inner([`break ${label}`])}`,
      () =>
        `switch (${value()}) { case 1: ${inner(['break'])} default: ${inner(['break'])} case ${value()}: ${inner()} }`,
      () =>
        `try ${inner(['throw 7'])} catch (error) { if (error === 7) ${variable()} += 7; ${inner()} }`,
      () => `try ${inner(['throw 7'])} catch { ${inner()} } finally ${inner()}`,
      () => `try ${inner()} finally ${inner()}`,
      () =>
        `list.slice(0, 2).forEach((item) => ${block({ ...context, jumps: ['return'] }, depth)});`,
    );
  }

  const helper = { jumps: ['return given', 'return a', 'throw 7'], locals: ['given'] };
  const main = { jumps: [], locals: [], canCall: true };
  return `let a = 0, b = 1; var c = 's'; const list = [2, 1], object = { x: 3 };
    function helper(given) ${block(helper, 2)}
    ${block(main, 3)}
    const results = [a, b, c, list.length, list[0], list.join(), object.x, object.y, 'y' in object];`;
}

module.exports = { randomProgram };
