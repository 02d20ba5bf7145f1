// Instances of the numeric kernels. They are WebAssembly because that is fast from its first call: JavaScript needs
// about a second of compiling to come near it, which is longer than most solves. Nothing that they return is trusted.

/** The part of the WebAssembly interface that is used here. The compiler has its types only with the DOM's. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: unknown };
};

/** In bytes, within an instance's memory. It comes back with a sign, which `>>> 0` removes. */
export type Address = number;

export interface Code {
  readonly base64: string;
  /** An instance of the same code, translated. */
  inJavaScript(): unknown;
}

export interface Exports {
  /** It has a new buffer whenever it has grown. */
  readonly memory: { readonly buffer: ArrayBuffer };
}

/** More instances than this are seldom in use at once. */
const MOST_IDLE = 4;
/** An instance whose memory has grown past this is not kept, since a memory never shrinks. */
const LARGEST_IDLE_BYTES = 2 ** 24;

function decoded(base64: string): Uint8Array {
  if (typeof Buffer === "function") return Buffer.from(base64, "base64");
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

/** One kernel. Each problem has an instance to itself, and so a memory that no other can disturb. */
export class Kernel<Functions extends Exports> {
  readonly #code: Code;
  readonly #idle: Functions[] = [];
  #module: object | undefined;
  #isRefused = false;

  constructor(code: Code) {
    this.#code = code;
  }

  take(): Functions {
    return this.#idle.pop() ?? ((this.#inWebAssembly() ?? this.#code.inJavaScript()) as Functions);
  }

  /** Saves the next problem the making of an instance. One that is not given back is collected like any object. */
  giveBack(instance: Functions): void {
    const isSmall = instance.memory.buffer.byteLength <= LARGEST_IDLE_BYTES;
    if (isSmall && this.#idle.length < MOST_IDLE) this.#idle.push(instance);
  }

  /** Nothing where WebAssembly is refused: under a cap on address space, or by a page's security policy. */
  #inWebAssembly(): unknown {
    if (this.#isRefused) return undefined;
    try {
      this.#module ??= new WebAssembly.Module(decoded(this.#code.base64));
      return new WebAssembly.Instance(this.#module).exports;
    } catch {
      this.#isRefused = true;
      return undefined;
    }
  }
}
