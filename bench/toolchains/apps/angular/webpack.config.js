module.exports = { plugins: [] };
module.exports.plugins.push(new (require('h2-split-webpack-plugin').H2SplitPlugin)());
