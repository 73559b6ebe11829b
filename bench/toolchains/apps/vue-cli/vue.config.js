const plugins = [];
plugins.push(new (require('h2-split-webpack-plugin').H2SplitPlugin)());

module.exports = { transpileDependencies: true, configureWebpack: { plugins } };
