//! What wasm-bindgen's start function needs: an allocator for one block of thread-local data.
//!
//! Only the first instance runs that function, which also fills in the static data. Workers get their stacks from the
//! device and use no thread-local data, and the core itself never allocates.

use core::alloc::{GlobalAlloc, Layout};
use core::sync::atomic::Ordering::SeqCst;
use core::sync::atomic::{AtomicBool, AtomicU64};

use wasm_bindgen as _;

struct OneBlock {
    block: [AtomicU64; 32],
    is_taken: AtomicBool,
}

#[global_allocator]
static ALLOCATOR: OneBlock = OneBlock { block: [const { AtomicU64::new(0) }; 32], is_taken: AtomicBool::new(false) };

// SAFETY: the block is handed out at most once, and only for a layout that it satisfies.
unsafe impl GlobalAlloc for OneBlock {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let fits = layout.size() <= size_of_val(&self.block) && layout.align() <= align_of_val(&self.block);
        if fits && !self.is_taken.swap(true, SeqCst) {
            self.block.as_ptr().cast_mut().cast()
        } else {
            core::ptr::null_mut()
        }
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}
