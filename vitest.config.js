import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
    // Tests run the built packages as Node loads them: worker threads need real files, and hot loops keep their speed.
    server: { deps: { external: [/\/dist\//] } },
    // The default would leave one of two cores idle.
    maxWorkers: "100%",
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
