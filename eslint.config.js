import js from "@eslint/js";
import { importX } from "eslint-plugin-import-x";
import globals from "globals";

const ASSETS = "course_tools/site/assets";

export default [
  { ignores: [".venv*/", "_site/", `${ASSETS}/codemirror/`] },
  js.configs.recommended,
  {
    plugins: { "import-x": importX },
    rules: {
      "import-x/named": "error",
      "import-x/no-cycle": "error",
      "import-x/no-unresolved": "error",
      // A forgotten import of `stop` or `name` would otherwise find one of the window's.
      "no-restricted-globals": ["error", "event", "name", "status", "stop", "open", "close", "top", "parent", "length"],
    },
  },
  {
    files: ["course_tools/**"],
    ignores: [`${ASSETS}/*.js`],
    languageOptions: { globals: globals.browser },
  },
  { files: [`${ASSETS}/worker.js`, `${ASSETS}/kept.js`], languageOptions: { globals: globals.worker } },
  { files: [`${ASSETS}/offline.js`], languageOptions: { globals: globals.serviceworker } },
];
