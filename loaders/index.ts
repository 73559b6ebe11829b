export { scriptRule, type ScriptRuleOptions } from './script/rule';
export { scssRule, type ScssRuleOptions } from './scss-rule';
export { pagesRule, type PagesRuleOptions } from './pages/rule';
