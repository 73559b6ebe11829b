const htmlPlugin = globalThis.requireOutside.resolve('html-webpack-plugin');

class SubresourceIntegrityPlugin extends globalThis.rspack.SubresourceIntegrityPlugin {
  constructor(options) {
    super({ htmlPlugin, ...options });
  }
}

module.exports = { SubresourceIntegrityPlugin };
