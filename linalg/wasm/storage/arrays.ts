// Bare pointers with array syntax. They carry no length and check no bounds.
import { reserve } from "./stack";

@unmanaged
export class Ints {
  @inline @operator("[]") get(i: i32): i32 {
    return load<i32>(changetype<usize>(this) + (usize(i) << 2));
  }

  @inline @operator("[]=") set(i: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (usize(i) << 2), value);
  }

  /** The array that starts at element i. */
  @inline from(i: i32): Ints {
    return changetype<Ints>(changetype<usize>(this) + (usize(i) << 2));
  }

  /** A loop that moves along an array needs fewer instructions than one that indexes it. */
  @inline isBefore(end: Ints): bool {
    return changetype<usize>(this) < changetype<usize>(end);
  }

  /** How many elements lie between `start` and this. */
  @inline after(start: Ints): i32 {
    return i32((changetype<usize>(this) - changetype<usize>(start)) >> 2);
  }

  /** Adds one to element i and returns its old value. */
  @inline advance(i: i32): i32 {
    const old = this[i];
    this[i] = old + 1;
    return old;
  }

  @inline four(i: i32): v128 {
    return v128.load(changetype<usize>(this.from(i)));
  }

  @inline copy(source: Ints, length: i32): void {
    let i = 0;
    for (; i + 3 < length; i += 4) v128.store(changetype<usize>(this.from(i)), source.four(i));
    for (; i < length; i++) this[i] = source[i];
  }

  @inline equals(other: Ints, length: i32): bool {
    let i = 0;
    while (i + 3 < length && !v128.any_true(v128.xor(this.four(i), other.four(i)))) i += 4;
    while (i < length && this[i] === other[i]) i++;
    return i === length;
  }
}

@unmanaged
export class Doubles {
  @inline @operator("[]") get(i: i32): f64 {
    return load<f64>(changetype<usize>(this) + (usize(i) << 3));
  }

  @inline @operator("[]=") set(i: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + (usize(i) << 3), value);
  }

  @inline from(i: i32): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + (usize(i) << 3));
  }

  @inline add(i: i32, value: f64): void {
    this[i] = this[i] + value;
  }

  /** Elements i and i + 1. */
  @inline pair(i: i32): v128 {
    return v128.load(changetype<usize>(this.from(i)));
  }

  @inline setPair(i: i32, value: v128): void {
    v128.store(changetype<usize>(this.from(i)), value);
  }

  @inline addPair(i: i32, value: v128): void {
    this.setPair(i, f64x2.add(this.pair(i), value));
  }

  /** Adds to the first four elements. */
  @inline addFour(low: v128, high: v128): void {
    const at = changetype<usize>(this);
    v128.store(at, f64x2.add(v128.load(at), low));
    v128.store(at, f64x2.add(v128.load(at, 16), high), 16);
  }

  @inline fill(value: f64, length: i32): void {
    let i = 0;
    for (; i + 1 < length; i += 2) this.setPair(i, f64x2.splat(value));
    if (i < length) this[i] = value;
  }

  /** this = scale · x */
  @inline setScaled(scale: f64, x: Doubles, length: i32): void {
    const scales = f64x2.splat(scale);
    let i = 0;
    for (; i + 1 < length; i += 2) this.setPair(i, f64x2.mul(scales, x.pair(i)));
    if (i < length) this[i] = scale * x[i];
  }

  /** this += scale · x */
  @inline addScaled(scale: f64, x: Doubles, length: i32): void {
    const scales = f64x2.splat(scale);
    let i = 0;
    for (; i + 1 < length; i += 2) this.addPair(i, f64x2.mul(scales, x.pair(i)));
    if (i < length) this.add(i, scale * x[i]);
  }

  @inline dot(x: Doubles, length: i32): f64 {
    let even = f64x2.splat(0);
    let odd = f64x2.splat(0);
    let i = 0;
    for (; i + 3 < length; i += 4) {
      even = addProduct(even, this.pair(i), x.pair(i));
      odd = addProduct(odd, this.pair(i + 2), x.pair(i + 2));
    }
    let sum = sumLanes(f64x2.add(even, odd));
    for (; i < length; i++) sum += this[i] * x[i];
    return sum;
  }
}

/** sum + a·b with two roundings. A fused multiply-add would give other bits on other machines. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function newInts(length: i32): Ints {
  return changetype<Ints>(reserve(u64(length) << 2));
}

export function filledInts(length: i32, value: i32): Ints {
  const array = newInts(length);
  for (let i = 0; i < length; i += 4) v128.store(changetype<usize>(array.from(i)), i32x4.splat(value));
  return array;
}

/** 0, 1, …, length − 1 */
export function identity(length: i32): Ints {
  const array = newInts(length);
  for (let i = 0; i < length; i++) array[i] = i;
  return array;
}

export function inverseOf(order: Ints, length: i32): Ints {
  const position = newInts(length);
  for (let k = 0; k < length; k++) position[order[k]] = k;
  return position;
}

/** Turns the counts in `start[1..length]` into offsets, and returns a copy of them to advance while filling. */
export function offsetsFromCounts(start: Ints, length: i32): Ints {
  const next = newInts(length);
  let sum = 0;
  for (let i = 0; i < length; i++) {
    next[i] = sum;
    sum += start[i + 1];
    start[i + 1] = sum;
  }
  return next;
}

export function newDoubles(length: i32): Doubles {
  return changetype<Doubles>(reserve(u64(length) << 3));
}
