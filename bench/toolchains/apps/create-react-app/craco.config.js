const add = [];
// prettier-ignore
add.push(new (require('h2-split-webpack-plugin').H2SplitPlugin)({ acceptWarnings: ['run-time-routes'] }));

module.exports = { webpack: { plugins: { add } } };
