// The allocator: a stack over the whole memory. A caller notes `stackTop()` and later gives it to `release`.

/** Throws a CapacityError on the JavaScript side. */
export declare function refuseBytes(bytes: f64): void;
export declare function refuseEntries(entries: f64): void;

const LIMIT: u64 = 0xffff_0000;
/** Kept mapped above the top, so that a vector load may reach past the end of the last array. */
const MARGIN: u64 = 64;

let top: usize = (__heap_base + 63) & ~63;
let peak: usize = top;
/** One range that outlives its release: `reserve` steps over it. */
let heldFrom: usize = 0;
let heldTo: usize = 0;

export function holdRange(from: usize, to: usize): void {
  heldFrom = from;
  heldTo = to;
}

export function stackTop(): usize {
  return top;
}

export function release(mark: usize): void {
  top = mark;
}

export function stackPeak(): usize {
  return peak;
}

export function setStackPeak(address: usize): void {
  peak = address;
}

/** Refuses now if `bytes` more would not fit. */
export function requireRoom(bytes: f64): void {
  if (f64(top) + bytes > f64(LIMIT)) refuseBytes(f64(top) + bytes);
}

function raisePeak(end: u64): void {
  if (end > LIMIT) refuseBytes(f64(end));
  const missing = i32((end + MARGIN + 0xffff) >> 16) - memory.size();
  // Growing is slow, so take a quarter more than is needed where there is room for it.
  if (missing > 0 && memory.grow(missing + (memory.size() >> 2)) < 0 && memory.grow(missing) < 0) {
    refuseBytes(f64(end));
  }
  peak = usize(end);
}

/** Uninitialised storage, aligned and padded to 16 bytes. It need not begin at `stackTop()`. */
export function reserve(bytes: u64): usize {
  const padded = (bytes + 15) & ~15;
  const address = top < heldTo && u64(top) + padded > u64(heldFrom) ? heldTo : top;
  const end = u64(address) + padded;
  if (end > u64(peak)) raisePeak(end);
  top = usize(end);
  return address;
}

function reserveZeros(bytes: u64): usize {
  const address = reserve(bytes);
  const end = top;
  for (let at = address; at < end; at += 16) v128.store(at, i32x4.splat(0));
  return address;
}

/** A record with every field zero. Declare no field with `!`: the compiler would then test it at every read. */
export function record<T>(): T {
  return changetype<T>(reserveZeros(offsetof<T>()));
}

export function allocateBytes(bytes: f64, zeroed: bool): usize {
  requireRoom(bytes);
  return zeroed ? reserveZeros(u64(bytes)) : reserve(u64(bytes));
}
