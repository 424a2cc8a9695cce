//! The fixed-function core: primitive assembly, tessellation, clipping, binning, tile traversal, clears and resolves.
//!
//! It allocates nothing. The TypeScript device lays out records in shared memory (see `abi`) and calls [`flush`]; the
//! programmable stages are generated kernels, reached through the function table.
#![no_std]
#![feature(stdarch_wasm_atomic_wait)]

#[allow(dead_code)]
mod abi;
mod assembly;
mod bins;
mod clip;
mod compute;
mod coverage;
mod feedback;
mod fill;
mod geometry;
mod halve;
mod halves;
mod heat;
mod kernel;
mod memory;
mod primitives;
mod project;
mod rewrite;
mod roll_call;
mod schedule;
mod setup;
mod shading;
mod shuffle;
mod start;
mod stipple;
mod tessellator;
mod thin_line;
mod thread;
mod tile;
mod vertices;

use memory::Address;

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}

/// The memory to give each thread, zeroed and aligned to 64 bytes.
#[unsafe(no_mangle)]
pub extern "C" fn thread_bytes() -> usize {
    size_of::<thread::Thread>()
}

/// Runs every job of a batch. Returns false if a worker was lost on the way, which leaves the work unfinished.
#[unsafe(no_mangle)]
pub extern "C" fn flush(batch: Address) -> bool {
    schedule::run_batch(batch.get())
}

/// A worker's life: helps with batches, until its function table is out of date (true) or it has long been idle (false).
#[unsafe(no_mangle)]
pub extern "C" fn help(batch: Address, thread: usize, kernel_version: u32) -> bool {
    schedule::help(batch, thread, kernel_version)
}

/// Tells the calling thread that a worker failed inside `help`.
#[unsafe(no_mangle)]
pub extern "C" fn report_failure() {
    schedule::report_failure();
}

/// The position of the first of `count` indices that equals `restart`, or `count`.
#[unsafe(no_mangle)]
pub extern "C" fn find_restart(indices: Address, index_bytes: u32, count: u32, restart: u32) -> u32 {
    assembly::find_restart(indices, index_bytes, count, restart)
}

#[unsafe(no_mangle)]
pub extern "C" fn zero(address: Address, bytes: u32) {
    address.zero(bytes);
}

/// The address of a count of quads for each entry of the function table.
#[unsafe(no_mangle)]
pub extern "C" fn heat() -> Address {
    heat::address()
}

#[unsafe(no_mangle)]
pub extern "C" fn shuffle_row(pattern: Address, from: Address, in_step: u32, to: Address, out_step: u32, steps: u32) {
    shuffle::shuffle_row(pattern, from, in_step, to, out_step, steps);
}

/// Several times as fast as JavaScript's copy of shared memory.
#[unsafe(no_mangle)]
pub extern "C" fn copy(to: Address, from: Address, bytes: u32) {
    to.copy_from(from, bytes);
}

#[unsafe(no_mangle)]
pub extern "C" fn kinds_of_halves(address: Address, bytes: u32) -> u32 {
    halves::kinds(address, bytes)
}
