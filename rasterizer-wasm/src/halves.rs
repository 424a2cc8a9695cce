use core::arch::wasm32::*;

use crate::abi::halves;
use crate::memory::Address;

/// Which `halves` there are among half floats. It may look at up to 63 bytes more, which can only add to them.
pub fn kinds(start: Address, bytes: u32) -> u32 {
    let (mut unsigned, mut signed) = (u16x8_splat(0), u16x8_splat(0));
    for offset in (0..bytes).step_by(64) {
        let [a, b, c, d] = start.plus(offset).read::<[v128; 4]>();
        unsigned = u16x8_max(unsigned, u16x8_max(u16x8_max(a, b), u16x8_max(c, d)));
        signed = i16x8_max(signed, i16x8_max(i16x8_max(a, b), i16x8_max(c, d)));
    }
    let is_infinite = v128_or(u16x8_ge(unsigned, u16x8_splat(0xfc00)), i16x8_ge(signed, i16x8_splat(0x7c00)));
    let negative = if i16x8_bitmask(unsigned) == 0 { 0 } else { halves::NEGATIVE };
    negative | if v128_any_true(is_infinite) { halves::INFINITE } else { 0 }
}
