const Encore = require('@symfony/webpack-encore');

Encore.setOutputPath('public/build/')
  .setPublicPath('/build')
  .addEntry('app', './assets/app.js')
  .splitEntryChunks()
  .enableSingleRuntimeChunk()
  .cleanupOutputBeforeBuild()
  .enableVersioning()
  .enableIntegrityHashes()
  .configureBabelPresetEnv((config) =>
    Object.assign(config, { useBuiltIns: 'usage', corejs: '3.38' }),
  );
Encore.addPlugin(new (require('h2-split-webpack-plugin').H2SplitPlugin)());

module.exports = Encore.getWebpackConfig();
