/** How to get a peer's library, with a compiler and OpenBLAS, on this platform. */
import { readFileSync } from "node:fs";

/** A library's packages under each package manager. */
export interface Packages {
  readonly apt: string;
  /** For Debian 12, where fewer will do than `apt` brings. */
  readonly bookworm?: string;
  readonly dnf: string;
  readonly brew?: string;
  readonly conda: string;
}

export interface Platform {
  readonly system: NodeJS.Platform;
  /** The text of /etc/os-release. */
  readonly release: string;
}

export function installAdvice(packages: Packages, { system, release }: Platform = thisPlatform()): string {
  if (system === "win32") return "run slackbench under WSL, since the driver is a POSIX program";
  if (/^ID(_LIKE)?=.*\b(debian|ubuntu)\b/m.test(release)) {
    const fewer = /^VERSION_CODENAME="?bookworm/m.test(release) ? packages.bookworm : undefined;
    return `apt-get install gcc ${fewer ?? packages.apt} libopenblas-dev`;
  }
  if (/^ID(_LIKE)?=.*\b(fedora|rhel)\b/m.test(release)) return `dnf install gcc ${packages.dnf} openblas-devel`;
  if (system === "darwin" && packages.brew) {
    return `brew install ${packages.brew} openblas, and name their folders in CPPFLAGS and LDFLAGS`;
  }
  return `conda install -c conda-forge c-compiler ${packages.conda} openblas`;
}

function thisPlatform(): Platform {
  try {
    return { system: process.platform, release: readFileSync("/etc/os-release", "utf8") };
  } catch {
    return { system: process.platform, release: "" };
  }
}
