/** Peers that call a compiled library, through the C program in driver/. */
import type { ExternalStrategy, Traits } from "../contract.js";
import { type Compiled, compileDriver, type NativeLibrary, ONE_THREAD } from "./compile-driver.js";

export interface NativePeer extends ExternalStrategy {
  readonly native: NativeLibrary;
}

const drivers = new Map<NativeLibrary, Compiled>();

function driverOf(library: NativeLibrary): Compiled {
  const driver = drivers.get(library) ?? compileDriver(library);
  drivers.set(library, driver);
  return driver;
}

/** A library's driver with its first arguments, which driver/main.c lists. */
export function locateDriver(library: NativeLibrary, ...words: string[]): ReturnType<ExternalStrategy["locate"]> {
  const driver = driverOf(library);
  return "path" in driver ? { command: [driver.path, ...words], env: ONE_THREAD } : driver;
}

/** The strategy `LIBRARY-FORM`. */
export function nativePeer(
  native: NativeLibrary,
  form: NonNullable<Traits["form"]>,
  { mode, description }: { mode: string; description: string },
): NativePeer {
  const library = native.id;
  return {
    id: `${library}-${form}`,
    description,
    traits: { form, method: "direct", pivotOrder: "any", ordering: "amd", refine: 0, reuse: "none", library },
    native,
    locate: () => locateDriver(native, form, mode),
  };
}

/** The versions of the libraries, the BLAS and the compiler behind those of `peers` that can run. */
export function versionsBehind(peers: readonly NativePeer[]): Record<string, string> | undefined {
  const found = peers.map(({ native }) => driverOf(native)).flatMap((one) => ("path" in one ? [one.versions] : []));
  return found.length > 0 ? Object.assign({}, ...found) : undefined;
}
