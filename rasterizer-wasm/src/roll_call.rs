//! How the calling thread tells a worker that is busy from one that is gone.

use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

use crate::memory::{Address, Shared};

/// Set by the calling thread once it has waited a second, and cleared by any worker that is still alive.
static PENDING: Shared = Shared(AtomicU32::new(0));

/// For kernels with loops, which answer by themselves.
pub fn address() -> Address {
    Address::of(&PENDING.0)
}

/// Calls the roll, and returns whether the last call was answered.
pub fn call() -> bool {
    PENDING.swap(1, Relaxed) == 0
}

#[inline(always)]
pub fn answer() {
    if PENDING.load(Relaxed) != 0 {
        PENDING.store(0, Relaxed);
    }
}
