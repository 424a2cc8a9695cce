//! A thread's list, for each tile, of the primitives that may touch it; and the vertex records that they point at.

use core::arch::wasm32::*;

use crate::abi::{Batch, Job, limit};
use crate::kernel::{Outcome, Stop};
use crate::memory::{Address, Region, vector};

pub const TILE_BITS: u32 = limit::TILE_SIZE.ilog2();
const MOST_TILES: usize = (16384 >> TILE_BITS) * (16384 >> TILE_BITS);

/// Chunks are aligned to their size, so an address tells when its chunk is full. The last entry's room holds the link.
const CHUNK_BYTES: u32 = 512;
const ENTRY_BYTES: u32 = size_of::<Entry>() as u32;
const LINK_AT: u32 = CHUNK_BYTES - ENTRY_BYTES;

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Shape {
    Triangle,
    Line,
    Point,
    /// The job's own rectangle.
    Area,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Entry {
    /// Jobs lie in order in memory, so this also orders entries.
    pub job: Address,
    pub vertices: [Address; 3],
    pub provoking: Address,
    pub id: u32,
    /// The polygon offset of the triangle that this is, or is an edge or corner of.
    pub depth_offset: f32,
    pub shape: Shape,
    pub back: bool,
    /// The viewport's index, and above it a line's stipple counter. An entry has no room for another field.
    packed: u16,
}

impl Entry {
    #[inline(always)]
    pub fn viewport(&self) -> u16 {
        self.packed % limit::VIEWPORTS as u16
    }

    pub fn stipple_counter(&self) -> u32 {
        u32::from(self.packed) / limit::VIEWPORTS
    }

    pub fn set_viewport(&mut self, index: u32) {
        self.packed = if index < limit::VIEWPORTS { index as u16 } else { 0 };
    }

    /// `counter` is below 4,096.
    pub fn with_stipple_counter(mut self, counter: u32) -> Self {
        self.packed = self.viewport() + (counter * limit::VIEWPORTS) as u16;
        self
    }

    #[inline(always)]
    pub fn with_vertices(mut self, shape: Shape, vertices: [Address; 3]) -> Self {
        (self.shape, self.vertices) = (shape, vertices);
        self
    }
}

#[derive(Clone, Copy, Default)]
pub struct Bin {
    next: Address,
    end: Address,
}

impl Bin {
    #[inline(always)]
    pub fn peek(&self) -> Option<&'static Entry> {
        (self.next != self.end).then(|| self.next.get())
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        self.next = self.next.plus(ENTRY_BYTES);
        if self.next != self.end && self.next.0 % CHUNK_BYTES == LINK_AT {
            self.next = self.next.read();
        }
    }
}

/// The tiles that have entries: about how many, and the range of their numbers.
#[derive(Clone, Copy, Default)]
pub struct UsedTiles {
    pub count: u32,
    pub first: u32,
    pub end: u32,
}

impl UsedTiles {
    pub fn with(self, other: Self) -> Self {
        match (self.count, other.count) {
            (0, _) => other,
            (_, 0) => self,
            _ => Self {
                count: self.count + other.count,
                first: self.first.min(other.first),
                end: self.end.max(other.end),
            },
        }
    }
}

#[repr(C)]
pub struct Bins {
    pub used: UsedTiles,
    chunks: Region<{ 4 << 20 }>,
    vertices: Region<{ 8 << 20 }>,
    clipped: Region<{ 1 << 20 }>,
    tiles: [Bin; MOST_TILES],
    /// For each record of the mesh in hand, the planes that it is outside.
    codes: [u32; limit::JOB_INDICES as usize],
}

impl Bins {
    pub fn has_enough_for_a_round(&self) -> bool {
        self.chunks.used() + self.vertices.used() + 4 * self.clipped.used() > 2 << 20
    }

    pub fn reset(&mut self) {
        self.chunks.reset();
        self.vertices.reset();
        self.clipped.reset();
    }

    /// Hands over a tile's entries and leaves it empty.
    #[inline(always)]
    pub fn take(&mut self, tile: u32) -> Option<Bin> {
        let bin = &mut self.tiles[tile as usize];
        (bin.end != Address::NULL).then(|| core::mem::take(bin))
    }
}

/// Draws and empties every bin. A job has one only when no other thread is binning.
pub type Drain = Option<fn(&'static Batch)>;

/// Bins the output of one job.
pub struct Binner {
    batch: &'static Batch,
    bins: &'static mut Bins,
    pub job: &'static Job,
    drain: Drain,
}

impl Binner {
    pub fn new(batch: &'static Batch, bins: &'static mut Bins, job: &'static Job, drain: Drain) -> Self {
        Self { batch, bins, job, drain }
    }

    #[cold]
    fn make_room(&mut self) -> Outcome {
        let drain = self.drain.ok_or(Stop::Full)?;
        // The tile phase empties these bins through an address of its own.
        core::hint::black_box(Address::of_mut(self.bins));
        drain(self.batch);
        self.bins.chunks.reset();
        Ok(())
    }

    /// Room for the last stage's records. Every primitive of the records before must have been binned.
    pub fn vertex_space(&mut self, bytes: u32) -> Outcome<Address> {
        if let Some(space) = self.bins.vertices.take(bytes) {
            return Ok(space);
        }
        self.make_room()?;
        self.bins.vertices.reset();
        self.bins.vertices.take(bytes).ok_or(Stop::Full)
    }

    /// Room for all the records that clipping one primitive makes.
    pub fn clipped_space(&mut self, bytes: u32) -> Outcome<Address> {
        if let Some(space) = self.bins.clipped.take(bytes) {
            return Ok(space);
        }
        self.make_room()?;
        self.bins.clipped.reset();
        self.bins.clipped.take(bytes).ok_or(Stop::Full)
    }

    #[inline(never)]
    fn add_chunk(&mut self, tile: usize) -> Outcome {
        if self.bins.chunks.used() == 0 {
            let misalignment = self.bins.chunks.start().0.wrapping_neg() % CHUNK_BYTES;
            self.bins.chunks.take(misalignment);
        }
        let Some(chunk) = self.bins.chunks.take(CHUNK_BYTES) else {
            self.make_room()?;
            return self.add_chunk(tile);
        };
        let bin = &mut self.bins.tiles[tile];
        if bin.end == Address::NULL {
            bin.next = chunk;
            self.bins.used = self.bins.used.with(UsedTiles { count: 1, first: tile as u32, end: tile as u32 + 1 });
        } else {
            bin.end.write(chunk);
        }
        bin.end = chunk;
        Ok(())
    }

    #[inline(always)]
    pub fn push(&mut self, x: i32, y: i32, entry: &Entry) -> Outcome {
        let tile = (y as usize * self.batch.tiles_wide as usize + x as usize) % MOST_TILES;
        let end = self.bins.tiles[tile].end;
        if end == Address::NULL || end.0 % CHUNK_BYTES == LINK_AT {
            self.add_chunk(tile)?;
        }
        let end = &mut self.bins.tiles[tile].end;
        *end.get_mut() = *entry;
        *end = end.plus(ENTRY_BYTES);
        Ok(())
    }

    /// Bins the entry wherever `touches` says, among the tiles of a box of pixels that is not empty.
    #[inline(always)]
    pub fn push_box(&mut self, pixels: v128, entry: &Entry, touches: impl Fn(i32, i32) -> bool) -> Outcome {
        let tiles = i32x4_shr(i32x4_sub(pixels, i32x4(0, 0, 1, 1)), TILE_BITS);
        let [left, bottom, right, top] = crate::coverage::lanes(tiles);
        if left == right && bottom == top {
            return self.push(left, bottom, entry);
        }
        for y in bottom..top + 1 {
            for x in left..right + 1 {
                if touches(x, y) {
                    self.push(x, y, entry)?;
                }
            }
        }
        Ok(())
    }

    pub fn codes(&mut self) -> Address {
        Address::of_mut(&mut self.bins.codes)
    }

    pub fn entry(&self, shape: Shape) -> Entry {
        Entry {
            job: Address::of(self.job),
            vertices: [Address::NULL; 3],
            provoking: Address::NULL,
            id: 0,
            depth_offset: 0.0,
            shape,
            back: false,
            packed: 0,
        }
    }

    pub fn bin_area(&mut self, area: &[i32; 4]) -> Outcome {
        self.push_box(vector(area), &self.entry(Shape::Area), |_, _| true)
    }
}
