export { scriptRule, type ScriptRuleOptions } from './script/rule';
export { scssRule, type ScssRuleOptions } from './scss-rule';
