const path = require('node:path');

/** babel-loader at its best: over every module, with shared helpers and polyfills by usage. */
function babelLoaderRule(targets) {
  return {
    test: /\.([cm]?js|jsx|tsx?)$/,
    exclude: /node_modules[\\/](core-js|@babel[\\/]runtime|css-loader)[\\/]/,
    // After the rule that removes JSX and TypeScript.
    enforce: 'post',
    loader: 'babel-loader',
    options: {
      cwd: __dirname,
      configFile: false,
      babelrc: false,
      sourceType: 'unambiguous',
      compact: false,
      targets,
      presets: [
        [
          '@babel/preset-env',
          { bugfixes: true, useBuiltIns: 'usage', corejs: versionOf('core-js') },
        ],
      ],
      plugins: [
        [
          '@babel/plugin-transform-runtime',
          { version: versionOf('@babel/runtime'), absoluteRuntime: path.join(__dirname, '..') },
        ],
      ],
    },
  };
}

function versionOf(name) {
  return require(`${name}/package.json`).version;
}

module.exports = { babelLoaderRule };
