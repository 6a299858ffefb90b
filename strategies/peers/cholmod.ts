/** SuiteSparse's CHOLMOD on K and on S. driver/with-cholmod.c has its settings. */
import type { NativeLibrary } from "./compile-driver.js";
import { type NativePeer, nativePeer } from "./native-peer.js";

export const CHOLMOD: NativeLibrary = {
  id: "cholmod",
  name: "CHOLMOD",
  linkNames: () => ["cholmod"],
  packages: { apt: "libsuitesparse-dev", dnf: "suitesparse-devel", brew: "suite-sparse", conda: "suitesparse" },
};

function peer(form: "full" | "reduced", matrix: string): NativePeer {
  const description = `CHOLMOD on ${matrix}: AMD, one thread, the faster of its simplicial and supernodal modes`;
  return nativePeer(CHOLMOD, form, { mode: "fastest", description });
}

export const cholmodFull = peer("full", "K");
export const cholmodReduced = peer("reduced", "S");
