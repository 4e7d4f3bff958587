import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["{bench,e2e,examples}/**/*.{js,jsx}"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  // ESLint does not see that JSX uses a component.
  { files: ["**/*.jsx"], languageOptions: { parserOptions: { ecmaFeatures: { jsx: true } } }, rules: { "no-unused-vars": ["error", { varsIgnorePattern: "^App$" }] } },
  { files: ["templates/**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
];
