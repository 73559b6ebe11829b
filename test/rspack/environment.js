// Jest cannot load an ES module with a native addon, so Rspack is loaded outside its sandbox.
const { types } = require('node:util');
const { TestEnvironment } = require('jest-environment-node');

// Rspack tells a config's values apart with `instanceof`, and the sandbox has classes of its own.
Object.defineProperty(RegExp, Symbol.hasInstance, { value: types.isRegExp });

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.rspack = (await import('@rspack/core')).rspack;
    this.global.requireOutside = require;
  }
};
