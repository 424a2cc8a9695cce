//! Access to the shared memory by address. Nearly all of the crate's `unsafe` is here.
//!
//! The contract that makes it sound: every address comes from the device or from a [`Region`], and points at a live,
//! aligned record of the type asked for; and during a phase, memory that one thread writes is not touched by another.

use core::arch::wasm32::v128;
use core::sync::atomic::{AtomicU32, AtomicU64};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
#[repr(transparent)]
pub struct Address(pub u32);

impl Address {
    pub const NULL: Self = Self(0);

    pub fn of<T>(value: &T) -> Self {
        Self(core::ptr::from_ref(value).expose_provenance() as u32)
    }

    /// For memory that a kernel or a later step writes through the address.
    pub fn of_mut<T>(value: &mut T) -> Self {
        Self(core::ptr::from_mut(value).expose_provenance() as u32)
    }

    #[inline(always)]
    pub fn plus(self, bytes: u32) -> Self {
        Self(self.0.wrapping_add(bytes))
    }

    #[inline(always)]
    fn pointer<T>(self) -> *mut T {
        core::ptr::with_exposed_provenance_mut(self.0 as usize)
    }

    #[inline(always)]
    pub fn get<'a, T>(self) -> &'a T {
        // SAFETY: the module's contract.
        unsafe { &*self.pointer() }
    }

    #[inline(always)]
    pub fn get_mut<'a, T>(self) -> &'a mut T {
        // SAFETY: the module's contract.
        unsafe { &mut *self.pointer() }
    }

    #[inline(always)]
    pub fn slice<'a, T>(self, length: u32) -> &'a mut [T] {
        // SAFETY: the module's contract, for `length` records.
        unsafe { core::slice::from_raw_parts_mut(self.pointer(), length as usize) }
    }

    #[inline(always)]
    pub fn read<T: Copy>(self) -> T {
        // SAFETY: the module's contract; no alignment is assumed.
        unsafe { self.pointer::<T>().read_unaligned() }
    }

    #[inline(always)]
    pub fn write<T: Copy>(self, value: T) {
        // SAFETY: the module's contract; no alignment is assumed.
        unsafe { self.pointer::<T>().write_unaligned(value) }
    }

    /// Copies whole vectors. A loop beats `memory.copy`, which is a call into the engine, at these sizes.
    #[inline(always)]
    pub fn copy_vectors_from(self, source: Self, bytes: u32) {
        for offset in (0..bytes).step_by(16) {
            // SAFETY: the module's contract. The volatile read keeps the loop from becoming `memory.copy`.
            self.plus(offset).write(unsafe { source.plus(offset).pointer::<v128>().read_volatile() });
        }
    }

    pub fn copy_from(self, source: Self, bytes: u32) {
        // SAFETY: the module's contract.
        unsafe { self.pointer::<u8>().copy_from(source.pointer(), bytes as usize) }
    }

    pub fn zero(self, bytes: u32) {
        // SAFETY: the module's contract.
        unsafe { self.pointer::<u8>().write_bytes(0, bytes as usize) }
    }

    pub fn atomic<'a>(self) -> &'a AtomicU32 {
        self.get()
    }

    pub fn atomic_total<'a>(self) -> &'a AtomicU64 {
        self.get()
    }
}

#[inline(always)]
pub fn vector<T: Copy>(values: &[T; 4]) -> v128 {
    Address::of(values).read()
}

/// Memory that is handed out in order and taken back all at once.
#[repr(C, align(64))]
pub struct Region<const BYTES: usize> {
    bytes: [u8; BYTES],
    used: u32,
}

impl<const BYTES: usize> Region<BYTES> {
    #[inline(always)]
    pub fn take(&mut self, bytes: u32) -> Option<Address> {
        let start = self.used;
        (bytes <= BYTES as u32 - start).then(|| {
            self.used += bytes;
            self.start().plus(start)
        })
    }

    pub fn start(&mut self) -> Address {
        Address::of_mut(&mut self.bytes)
    }

    pub fn used(&self) -> u32 {
        self.used
    }

    pub fn reset(&mut self) {
        self.used = 0;
    }
}

/// Keeps a contended word off its neighbours' cache line.
#[repr(align(64))]
pub struct Shared(pub AtomicU32);

impl core::ops::Deref for Shared {
    type Target = AtomicU32;
    fn deref(&self) -> &AtomicU32 {
        &self.0
    }
}
