//! Counts each kernel's work, from which the device tells which ones are worth compiling again with more care.

use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

use crate::abi::limit;
use crate::memory::Address;

static QUADS: [AtomicU32; limit::COUNTED_KERNELS as usize] =
    [const { AtomicU32::new(0) }; limit::COUNTED_KERNELS as usize];

pub fn address() -> Address {
    Address::of(&QUADS)
}

/// The count is rough: threads may lose each other's additions. It stops, so that they do not fight over it for ever.
#[inline(always)]
pub fn add(kernel: u32, quads: u32) {
    let Some(count) = QUADS.get(kernel as usize) else { return };
    let before = count.load(Relaxed);
    if before < limit::MOST_HEAT {
        count.store(before + quads, Relaxed);
    }
}
