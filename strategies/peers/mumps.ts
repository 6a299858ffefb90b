/** Sequential MUMPS on each form. driver/with-mumps.c has its settings. */
import type { NativeLibrary } from "./compile-driver.js";
import { type NativePeer, nativePeer } from "./native-peer.js";

export const MUMPS: NativeLibrary = {
  id: "mumps",
  name: "MUMPS",
  linkNames(headers) {
    // Without Debian's -dev package, which brings MPI, the library has only its versioned name.
    const release = /^#define MUMPS_VERSION "(\d+\.\d+)/m.exec(headers)?.[1];
    return [...(release ? [`dmumps_seq-${release}`] : []), "dmumps_seq", "dmumps"];
  },
  packages: {
    apt: "libmumps-seq-dev",
    bookworm: "libmumps-seq-5.5 libmumps-headers-dev",
    dnf: "MUMPS-devel",
    conda: "mumps-seq",
  },
};

function peer(form: "full" | "reduced" | "augmented", matrix: string): NativePeer {
  const description = `MUMPS on ${matrix}: multifrontal LDLᵀ with threshold pivoting, the sparser of AMD and QAMD, one thread`;
  return nativePeer(MUMPS, form, { mode: "sparsest", description });
}

export const mumpsFull = peer("full", "K");
export const mumpsReduced = peer("reduced", "S");
export const mumpsAugmented = peer("augmented", "[B, A_aᵀ; A_a, −μI]");
