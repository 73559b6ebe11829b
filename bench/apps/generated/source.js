// The text of generated modules. It varies enough to compress about as real code does.
const LIBRARY_CALLS = require('./libraries');

const WORDS = `account order status total item date name report team invoice project value payment
  customer review plan stock price list change request message address period balance region note
  product task budget contract delivery supplier category limit history policy target refund batch
  channel discount estimate filter group import journal label margin notice option partner quota
  receipt schedule ticket usage vendor warehouse approval branch campaign deposit expense forecast
  grade holiday incident ledger member network outcome pipeline quarter renewal segment transfer
  upgrade version workflow archive benefit currency device export feature gateway invitation licence
  open pending monthly shared overdue active draft recent manual annual internal missing verified
  the of for and with each before after from without until across between is needs shows keeps`.split(
  /\s+/,
);
const TAGS = ['div', 'p', 'span', 'section', 'strong', 'small', 'h3', 'label', 'aside', 'em'];

function writer(random) {
  const word = () => random.popular(WORDS);
  const several = (low, high, make) => Array.from({ length: random.between(low, high) }, make);
  const sentence = () => several(3, 12, () => WORDS[random.between(0, WORDS.length - 1)]).join(' ');
  const number = () => random.between(2, 999);

  const expressions = [
    () => sentence(),
    () => `{rows.length > ${number()} ? '${sentence()}' : '${sentence()}'}`,
    () => `{rows.filter((row) => row.amount > ${number()}).length} ${sentence()}`,
    () => `<a href="/${word()}/${word()}?${word()}=${number()}">${sentence()}</a>`,
    () =>
      `{rows.map((row) => <i key={row.name} title="${sentence()}">{row.${word()}Count ?? ${number()}}</i>)}`,
    () =>
      `<button onClick={() => setState({ ...state, ${word()}: ${number()} })}>${word()}</button>`,
    () =>
      `{state.${word()} && <input name="${word()}" maxLength={${number()}} placeholder="${sentence()}" />}`,
  ];

  function element() {
    const tag = random.popular(TAGS);
    return `<${tag} className="${word()}-${word()}">${random.popular(expressions)()}</${tag}>`;
  }

  /** A React component that renders `children`, which are `{ name, file }`, and calls libraries. */
  function component({ name, id, children, libraryCalls, outlet = false }) {
    const calls = random.severalPopular(LIBRARY_CALLS, libraryCalls);
    const row = () =>
      `{ name: '${word()} ${number()}', amount: ${number()}, date: new Date(2024, 0, ${number()}) }`;
    return [
      "import { useState } from 'react';",
      ...(outlet ? ["import { Outlet } from 'react-router';"] : []),
      ...calls.map(({ statement }) => statement),
      ...children.map((child) => `import { ${child.name} } from '@/${child.file}';`),
      `const rows = [${several(2, 4, row).join(', ')}];`,
      `export function ${name}({ label = '${sentence()}' }) {`,
      'const [state, setState] = useState({});',
      `return <div${id ? ` id="${id}"` : ''} title={label}>`,
      ...several(3, random.chance(0.15) ? 60 : 16, element),
      ...calls.map(({ call }) => `<output>{JSON.stringify(${call})}</output>`),
      ...children.map((child) => `<${child.name} label="${sentence()}" />`),
      ...(outlet ? ['<Outlet />'] : []),
      '</div>;\n}\n',
    ].join('\n');
  }

  function stylesheet() {
    const rule = () =>
      `.${word()}-${word()} { margin: ${random.between(0, 24)}px; color: #${random.between(100, 999)}; }`;
    return several(10, 40, rule).join('\n');
  }

  return { component, stylesheet };
}

module.exports = { writer };
