// The files in the bundle's folder that hold `discreta model`.

export const SCRIPT_NAME = "model-script.js";

/** Bytecode suits only the Node that made it, and a packed copy may be installed under another. */
export const bytecodeName = (): string => `model-${process.version}-${process.platform}-${process.arch}.bytecode`;
