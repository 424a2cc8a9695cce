//! Draws a tile: walks its bins in job order, turns primitives into quads, and hands those to fragment kernels.

use core::arch::wasm32::*;

use crate::abi::{Batch, Job, Primitive, Quad, counter, flag, job_kind, limit, stage};
use crate::bins::{Bin, Entry, Shape, TILE_BITS};
use crate::coverage::{Outline, cover_box, intersect, is_empty, triangle_box};
use crate::kernel::Kernel;
use crate::memory::{Address, vector};
use crate::{fill, setup, stipple};

const QUAD_BYTES: u32 = size_of::<Quad>() as u32;
const QUADS_IN_A_TILE: u32 = limit::TILE_SIZE * limit::TILE_SIZE / 4;
/// Shading starts once this much is waiting, so that it is still in the first-level cache.
const ENOUGH_QUADS: u32 = 256;
const ENOUGH_PRIMITIVE_BYTES: u32 = 12 << 10;
const LARGEST_PRIMITIVE: u32 = 4 << 10;

#[repr(C, align(64))]
pub struct Shading {
    primitives: [u8; (ENOUGH_PRIMITIVE_BYTES + LARGEST_PRIMITIVE) as usize],
    quads: [Quad; (ENOUGH_QUADS + QUADS_IN_A_TILE + 1) as usize],
}

/// Draws the tiles that `claim` gives, leaving out the jobs from `end` on.
pub fn draw_tiles(batch: &'static Batch, thread: usize, end: Address, claim: impl Fn() -> u32) {
    let shading = &mut batch.thread(thread).shading;
    let mut painter = Painter {
        primitives: Address::of_mut(&mut shading.primitives),
        quads: Address::of_mut(&mut shading.quads),
        scratch: Address(batch.scratch[thread]),
        pixels: i32x4_splat(0),
    };
    let mut bins = [Bin::default(); limit::THREADS as usize];
    loop {
        let tile = claim();
        if tile >= batch.tiles_wide * batch.tiles_high {
            return;
        }
        let mut count = 0;
        for bin in (0..batch.geometry_threads as usize).filter_map(|index| batch.thread(index).bins.take(tile)) {
            bins[count] = bin;
            count += 1;
        }
        let (x, y) = ((tile % batch.tiles_wide) as i32, (tile / batch.tiles_wide) as i32);
        painter.pixels = i32x4_shl(i32x4(x, y, x + 1, y + 1), TILE_BITS);
        let next_job = |bin: &Bin| bin.peek().map_or(end, |entry| entry.job);
        while let Some(bin) = bins[..count].iter_mut().min_by_key(|bin| next_job(bin)) {
            let job = next_job(bin);
            if job >= end {
                break;
            }
            painter.draw_job(job.get(), bin);
        }
    }
}

struct Painter {
    primitives: Address,
    quads: Address,
    scratch: Address,
    pixels: v128,
}

impl Painter {
    /// Draws the entries at the head of `bin` that belong to `job`.
    fn draw_job(&self, job: &'static Job, bin: &mut Bin) {
        if job.kind == job_kind::DRAW {
            let multisample = job.pipeline().has(flag::MULTISAMPLE);
            return if multisample { self.draw_entries::<4>(job, bin) } else { self.draw_entries::<1>(job, bin) };
        }
        bin.advance();
        match job.kind {
            job_kind::CLEAR => fill::clear(Address(job.state).get(), self.pixels),
            job_kind::RESOLVE => fill::resolve(Address(job.state).get(), self.pixels),
            _ => {
                *self.primitives.get_mut() = Primitive::default();
                let pixels = intersect(self.pixels, vector(&job.pipeline().area));
                self.shade(job, cover_box(pixels, self.primitives, self.quads));
            }
        }
    }

    #[inline(never)]
    fn draw_entries<const SAMPLES: usize>(&self, job: &'static Job, bin: &mut Bin) {
        let pipeline = job.pipeline();
        let primitive_bytes = setup::primitive_bytes(pipeline);
        let (mut primitive, mut end) = (self.primitives, self.quads);
        let mut rest = *bin;
        while let Some(entry) = rest.peek().filter(|entry| entry.job == Address::of(job)) {
            rest.advance();
            let mut layer = 0;
            if pipeline.layer_at != 0 {
                layer = entry.provoking.plus(pipeline.layer_at).read();
                if layer >= pipeline.layers {
                    continue;
                }
            }
            let start = end;
            let mut area = 0;
            if entry.shape == Shape::Triangle {
                area = setup::doubled_area(entry.vertices);
                let bounds = intersect(self.pixels, vector(&pipeline.viewport(entry.viewport()).inside));
                let pixels = intersect(triangle_box(entry.vertices, SAMPLES > 1), bounds);
                end = Outline::triangle(entry.vertices, area, pixels).cover::<SAMPLES>(primitive, end);
            } else {
                end = self.cover_thin::<SAMPLES>(job, entry, primitive, end);
            }
            if end == start {
                continue;
            }
            setup::write_primitive(pipeline, entry, area, layer, primitive);
            primitive = primitive.plus(primitive_bytes);
            if end.0 - self.quads.0 >= ENOUGH_QUADS * QUAD_BYTES
                || primitive.0 - self.primitives.0 >= ENOUGH_PRIMITIVE_BYTES
            {
                self.shade(job, end);
                (primitive, end) = (self.primitives, self.quads);
            }
        }
        *bin = rest;
        if end != self.quads {
            self.shade(job, end);
        }
    }

    #[inline(never)]
    fn cover_thin<const SAMPLES: usize>(&self, job: &Job, entry: &Entry, primitive: Address, end: Address) -> Address {
        let mut outline = setup::thin_outline(job.pipeline(), entry);
        outline.pixels = intersect(outline.pixels, self.pixels);
        if is_empty(outline.pixels) {
            return end;
        }
        let covered = outline.cover::<SAMPLES>(primitive, end);
        let is_stippled = job.pipeline().stipple_repeat != 0 && entry.shape == Shape::Line;
        if is_stippled { stipple::apply(job.pipeline(), entry, end, covered) } else { covered }
    }

    #[inline(never)]
    fn shade(&self, job: &'static Job, end: Address) {
        let mut kernel = Kernel::new(job, stage::FRAGMENT, self.scratch);
        kernel.call.input = self.quads.0;
        if kernel.run(0, (end.0 - self.quads.0) / QUAD_BYTES).is_ok() && job.pipeline().counters != 0 {
            for (counter, amount) in (counter::FRAGMENT_INVOCATIONS..).zip(kernel.call.counts) {
                job.pipeline().count(counter, amount);
            }
        }
    }
}
