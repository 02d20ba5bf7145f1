packages:
  - packages/*
  - bench
onlyBuiltDependencies:
  - esbuild
