packages:
  - packages/*
  - bench
  - examples
# The packages name each other by plain ranges, so that npm can pack them too.
linkWorkspacePackages: true
onlyBuiltDependencies:
  - esbuild
