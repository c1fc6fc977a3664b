import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/bin/", "**/obj/", "**/build/", "artifacts/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
];
