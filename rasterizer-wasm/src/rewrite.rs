//! Changes to vertex data between the draws of one batch.
//!
//! The program's write goes to the buffer at once, and its job keeps the bytes that it replaced. Exchanging the two,
//! last job first, winds the buffer back to the start of the batch. Each job then makes its change again in its turn.

use core::arch::wasm32::v128;

use crate::abi::{Job, job_kind};
use crate::memory::Address;

pub fn exchange(job: &Job) {
    if job.kind != job_kind::REWRITE {
        return;
    }
    let (buffer, kept) = (Address(job.first), Address(job.state));
    let whole = job.count & !15;
    (0..whole).step_by(16).for_each(|offset| swap::<v128>(buffer.plus(offset), kept.plus(offset)));
    (whole..job.count).for_each(|offset| swap::<u8>(buffer.plus(offset), kept.plus(offset)));
}

#[inline(always)]
fn swap<T: Copy>(a: Address, b: Address) {
    let first: T = a.read();
    a.write(b.read::<T>());
    b.write(first);
}
