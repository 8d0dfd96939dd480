import { readFileSync } from "node:fs";

import js from "@eslint/js";

// The scripts that are older than these checks are listed once, for both of them.
const { include, exclude } = JSON.parse(readFileSync(new URL("tsconfig.json", import.meta.url)));

export default [
  { ignores: [...exclude, "**/.*/", "_build/", "build/", "dist/", "wlc-course/"] },
  {
    files: include,
    // A page that is opened from disk cannot import modules, so scripts share their top-level names.
    languageOptions: { sourceType: "script" },
    rules: {
      ...js.configs.recommended.rules,
      "no-undef": "off", // tsc checks this, and knows the browser's names and the other scripts'
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
];
