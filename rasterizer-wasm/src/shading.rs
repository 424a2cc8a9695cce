//! A tile's quads between their tests and their shading. They wait so that those which a later draw hides are never shaded.

use crate::abi::{Job, Quad, counter, flag, limit, stage};
use crate::heat;
use crate::kernel::Kernel;
use crate::memory::Address;
use crate::setup::primitive_bytes;

pub const QUAD_BYTES: u32 = size_of::<Quad>() as u32;
const QUADS_IN_A_TILE: u32 = limit::TILE_SIZE * limit::TILE_SIZE / 4;
/// Quads are tested once this much is new, so that they are still in the first-level cache.
const ENOUGH_QUADS: u32 = 256;
const ENOUGH_PRIMITIVE_BYTES: u32 = 12 << 10;
const LARGEST_PRIMITIVE: u32 = 4 << 10;
/// This much can wait, which the second-level cache holds.
const MOST_QUADS: u32 = 16 << 10;
const MOST_PRIMITIVE_BYTES: u32 = 192 << 10;
const MOST_RUNS: usize = 256;

#[repr(C, align(64))]
pub struct Shading {
    primitives: [u8; (MOST_PRIMITIVE_BYTES + ENOUGH_PRIMITIVE_BYTES + LARGEST_PRIMITIVE) as usize],
    quads: [Quad; (MOST_QUADS + ENOUGH_QUADS + QUADS_IN_A_TILE + 1) as usize],
    runs: [Run; MOST_RUNS],
    /// For each quad of the tile, the samples that later runs paint over.
    painted: [u16; QUADS_IN_A_TILE as usize],
}

/// Consecutive quads of one job.
#[derive(Clone, Copy)]
struct Run {
    job: Address,
    start: Address,
    end: Address,
}

/// The end of what has been written of primitives and of quads.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub primitive: Address,
    pub quad: Address,
}

pub struct Shader {
    memory: &'static mut Shading,
    scratch: Address,
    first: Cursor,
    /// Where the next primitive and its quads go.
    pub next: Cursor,
    runs: usize,
    color_set: u32,
    has_opaque: bool,
}

impl Shader {
    pub fn new(memory: &'static mut Shading, scratch: Address) -> Self {
        let first =
            Cursor { primitive: Address::of_mut(&mut memory.primitives), quad: Address::of_mut(&mut memory.quads) };
        Self { memory, scratch, first, next: first, runs: 0, color_set: 0, has_opaque: false }
    }

    /// Call it before rasterizing a draw.
    pub fn begin(&mut self, job: &Job) {
        let color_set = job.pipeline().color_set;
        if color_set != self.color_set {
            self.finish();
            self.color_set = color_set;
        }
    }

    #[inline(always)]
    pub fn is_enough(&self, end: Cursor) -> bool {
        end.quad.0 - self.next.quad.0 >= ENOUGH_QUADS * QUAD_BYTES
            || end.primitive.0 - self.next.primitive.0 >= ENOUGH_PRIMITIVE_BYTES
    }

    /// Takes what was written from `next` to `end`.
    #[inline(never)]
    pub fn submit(&mut self, job: &'static Job, mut end: Cursor) {
        let (pipeline, start) = (job.pipeline(), self.next.quad);
        if pipeline.test_kernel != 0 {
            let count = (end.quad.0 - start.0) / QUAD_BYTES;
            end.quad = start.plus(Kernel::new(job, stage::FRAGMENT, self.scratch).test(start, count) * QUAD_BYTES);
        }
        if end.quad == start {
            return;
        }
        if pipeline.color_set == 0 {
            return self.shade(job, start, end.quad);
        }
        match self.memory.runs[..self.runs].last_mut() {
            Some(run) if run.job == Address::of(job) => run.end = end.quad,
            _ => {
                self.memory.runs[self.runs] = Run { job: Address::of(job), start, end: end.quad };
                self.runs += 1;
            }
        }
        self.has_opaque |= pipeline.has(flag::OPAQUE);
        self.next = end;
        if self.runs == MOST_RUNS
            || end.quad.0 - self.first.quad.0 >= MOST_QUADS * QUAD_BYTES
            || end.primitive.0 - self.first.primitive.0 >= MOST_PRIMITIVE_BYTES
        {
            self.finish();
        }
    }

    /// Shades all that waits.
    pub fn finish(&mut self) {
        // One draw of a rectangle is common, and hides nothing of itself.
        let is_rectangle = self.runs == 1
            && self.next.primitive.0 - self.first.primitive.0
                <= 2 * primitive_bytes(self.memory.runs[0].job.get::<Job>().pipeline());
        if core::mem::take(&mut self.has_opaque) && !is_rectangle {
            self.drop_hidden();
        }
        for index in 0..core::mem::take(&mut self.runs) {
            let Run { job, start, end } = self.memory.runs[index];
            self.shade(job.get(), start, end);
        }
        self.next = self.first;
    }

    /// Goes backwards, and takes from each quad the samples that a later one replaces.
    #[inline(never)]
    fn drop_hidden(&mut self) {
        const SIDE: i32 = limit::TILE_SIZE as i32;
        let painted = &mut self.memory.painted;
        painted.fill(0);
        for run in self.memory.runs[..self.runs].iter_mut().rev() {
            let pipeline = run.job.get::<Job>().pipeline();
            let paints = if pipeline.has(flag::OPAQUE) { u16::MAX } else { 0 };
            let samples = if pipeline.samples == 1 { 0xf } else { 0xffff };
            let (mut from, mut kept) = (run.end.0, run.end.0);
            while from != run.start.0 {
                from -= QUAD_BYTES;
                let mut quad: Quad = Address(from).read();
                let place = &mut painted[((quad.y & (SIDE - 2)) * (SIDE / 4) + (quad.x & (SIDE - 2)) / 2) as usize];
                quad.coverage &= !u32::from(*place);
                *place |= quad.coverage as u16 & paints;
                Address(kept - QUAD_BYTES).write(quad);
                kept -= u32::from(quad.coverage & samples != 0) * QUAD_BYTES;
            }
            run.start = Address(kept);
        }
    }

    /// In several calls, because only a new call can move to the engine's optimised code.
    #[inline(never)]
    pub fn shade(&self, job: &'static Job, start: Address, end: Address) {
        let pipeline = job.pipeline();
        let mut kernel = Kernel::new(job, stage::FRAGMENT, self.scratch);
        for first in (start.0..end.0).step_by((QUADS_IN_A_TILE * QUAD_BYTES) as usize) {
            let count = QUADS_IN_A_TILE.min((end.0 - first) / QUAD_BYTES);
            kernel.call.input = first;
            heat::add(pipeline.kernels[stage::FRAGMENT as usize], count);
            if kernel.run(0, count).is_ok() && pipeline.counters != 0 {
                for (counter, amount) in (counter::FRAGMENT_INVOCATIONS..).zip(kernel.call.counts) {
                    pipeline.count(counter, amount);
                }
            }
        }
    }
}
