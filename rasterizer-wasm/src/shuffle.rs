//! Rearranges the bytes of a row of pixels, four pixels at a time.

use core::arch::wasm32::*;

use crate::memory::Address;

/// `pattern` holds two vectors: where each byte comes from, and the bits to set. Each step touches 16 bytes of both rows.
pub fn shuffle_row(pattern: Address, mut from: Address, in_step: u32, mut to: Address, out_step: u32, steps: u32) {
    let [sources, constants]: [v128; 2] = pattern.read();
    for _ in 0..steps {
        to.write(v128_or(u8x16_swizzle(from.read(), sources), constants));
        (from, to) = (from.plus(in_step), to.plus(out_step));
    }
}
