import { Transform, type TransformOptions } from 'node:stream';

const streamOptions = Symbol('streamOptions');

interface Unbuilt {
  [streamOptions]?: TransformOptions;
}

function Lazy(this: Unbuilt, options?: TransformOptions): void {
  this[streamOptions] = options;
}

Object.setPrototypeOf(Lazy.prototype, Transform.prototype);

// Every stream method starts from one of these two, so the first to be read builds the stream.
for (const name of ['_readableState', '_writableState']) {
  Object.defineProperty(Lazy.prototype, name, {
    configurable: true,
    get(this: Unbuilt & Record<string, unknown>): unknown {
      // A spread would lose the options that are inherited.
      Reflect.apply(Transform, this, [{ __proto__: this[streamOptions], decodeStrings: false }]);
      return this[name];
    },
    set(this: object, value: unknown): void {
      Object.defineProperty(this, name, {
        value,
        configurable: true,
        enumerable: true,
        writable: true,
      });
    },
  });
}

/** A Transform that is set up on its first use as a stream, since that costs more than a hash. */
export const LazyTransform = Lazy as unknown as new (options?: TransformOptions) => Transform;
