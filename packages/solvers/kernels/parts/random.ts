// Carries on a `Random` stream, with the same numbers. This file is AssemblyScript.

/** The fields are those of `Random.state`, in that order. */
@unmanaged
export class Random {
  private a: u32;
  private b: u32;
  private c: u32;
  private counter: u32;

  @inline
  word(): u32 {
    const b = this.b;
    const c = this.c;
    const result = this.a + b + this.counter++;
    this.a = b ^ (b >> 9);
    this.b = 9 * c;
    this.c = rotl(c, 21) + result;
    return result;
  }

  @inline
  unit(): f64 {
    return (f64(this.word()) + 0.5) / 4294967296;
  }

  @inline
  below(n: u32): i32 {
    const product = u64(this.word()) * n;
    return u32(product) >= n ? i32(product >> 32) : this.rejectBias(product, n);
  }

  private rejectBias(product: u64, n: u32): i32 {
    while (u32(product) < -n % n) product = u64(this.word()) * n;
    return i32(product >> 32);
  }
}
