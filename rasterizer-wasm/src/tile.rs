//! Draws a tile: walks its bins in job order, turns primitives into quads, and hands those on to be shaded.

use core::arch::wasm32::*;

use crate::abi::{Batch, Job, Primitive, flag, job_kind, limit};
use crate::bins::{Bin, Entry, Shape, TILE_BITS, UsedTiles};
use crate::coverage::{Outline, cover_box, intersect, is_empty, triangle_box};
use crate::memory::{Address, vector};
use crate::shading::{Cursor, Shader};
use crate::{fill, halve, setup, stipple, thin_line};

/// Draws the tiles that `claim` gives of those in use, leaving out the jobs from `end` on.
pub fn draw_tiles(batch: &'static Batch, thread: usize, used: UsedTiles, end: Address, claim: impl Fn() -> u32) {
    let shader = Shader::new(&mut batch.thread(thread).shading, Address(batch.scratch[thread]));
    let mut painter = Painter { shader, pixels: i32x4_splat(0) };
    let mut bins = [Bin::default(); limit::THREADS as usize];
    loop {
        let tile = used.first + claim();
        if tile >= used.end {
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
        painter.shader.finish();
    }
}

struct Painter {
    shader: Shader,
    pixels: v128,
}

impl Painter {
    /// Draws the entries at the head of `bin` that belong to `job`.
    fn draw_job(&mut self, job: &'static Job, bin: &mut Bin) {
        if job.kind == job_kind::DRAW {
            let multisample = job.pipeline().has(flag::MULTISAMPLE);
            return if multisample { self.draw_entries::<4>(job, bin) } else { self.draw_entries::<1>(job, bin) };
        }
        bin.advance();
        self.shader.finish();
        match job.kind {
            job_kind::CLEAR => fill::clear(Address(job.state).get(), self.pixels),
            job_kind::RESOLVE => fill::resolve(Address(job.state).get(), self.pixels),
            job_kind::HALVE => halve::halve(Address(job.state).get(), self.pixels),
            _ => {
                let Cursor { primitive, quad } = self.shader.next;
                *primitive.get_mut() = Primitive::default();
                let pixels = intersect(self.pixels, vector(&job.pipeline().area));
                self.shader.shade(job, quad, cover_box(pixels, primitive, quad));
            }
        }
    }

    #[inline(never)]
    fn draw_entries<const SAMPLES: usize>(&mut self, job: &'static Job, bin: &mut Bin) {
        let pipeline = job.pipeline();
        let primitive_bytes = setup::primitive_bytes(pipeline);
        self.shader.begin(job);
        let Cursor { mut primitive, quad: mut end } = self.shader.next;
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
            } else if SAMPLES == 1 && entry.shape == Shape::Point {
                end = cover_box(intersect(setup::point_pixels(pipeline, entry), self.pixels), primitive, end);
            } else {
                end = self.cover_thin::<SAMPLES>(job, entry, primitive, end);
            }
            if end == start {
                continue;
            }
            setup::write_primitive(pipeline, entry, area, layer, primitive);
            primitive = primitive.plus(primitive_bytes);
            if self.shader.is_enough(Cursor { primitive, quad: end }) {
                self.shader.submit(job, Cursor { primitive, quad: end });
                Cursor { primitive, quad: end } = self.shader.next;
            }
        }
        *bin = rest;
        if end != self.shader.next.quad {
            self.shader.submit(job, Cursor { primitive, quad: end });
        }
    }

    #[inline(never)]
    fn cover_thin<const SAMPLES: usize>(&self, job: &Job, entry: &Entry, primitive: Address, end: Address) -> Address {
        let mut outline = setup::thin_outline(job.pipeline(), entry);
        outline.pixels = intersect(outline.pixels, self.pixels);
        if is_empty(outline.pixels) {
            return end;
        }
        let [across, up] = outline.edges[0].step.map(i32::abs);
        let covered = match SAMPLES == 1 && setup::round(job.pipeline().line_width) <= 1 {
            true if across > up => thin_line::cover::<1>(&outline, primitive, end),
            true => thin_line::cover::<0>(&outline, primitive, end),
            false => outline.cover::<SAMPLES>(primitive, end),
        };
        let is_stippled = job.pipeline().stipple_repeat != 0 && entry.shape == Shape::Line;
        if is_stippled { stipple::apply(job.pipeline(), entry, end, covered) } else { covered }
    }
}
