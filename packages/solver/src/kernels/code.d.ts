// scripts/build-kernels.js writes this module from the sources in packages/solver/kernels: WebAssembly in base 64.

export const SIMPLEX: string;
export const BARRIER: string;
