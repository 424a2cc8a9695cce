//! What happens to a primitive between the last shader and the bins: capture, clipping, culling and polygon modes.

use crate::abi::{Pipeline, Viewport, counter, flag, stage};
use crate::assembly::is_line_strip;
use crate::bins::{Binner, Entry, Shape, TILE_BITS};
use crate::clip::{Clipper, Corner, MOST_CORNERS};
use crate::coverage::{Outline, intersect, is_empty, lanes, triangle_box};
use crate::geometry::Mesh;
use crate::kernel::Outcome;
use crate::memory::{Address, vector};
use crate::project::{Projector, outside};
use crate::{feedback, setup, stipple};

/// The primitive IDs of a mesh. All that one patch makes share the patch's.
#[derive(Clone, Copy)]
pub struct Ids {
    pub first: u32,
    pub step: u32,
}

impl Ids {
    #[inline(always)]
    pub fn of(&self, index: u32) -> u32 {
        self.first.wrapping_add(index * self.step)
    }
}

impl Pipeline {
    #[inline(always)]
    pub fn viewport(&self, index: u16) -> &'static Viewport {
        // The device leaves out the last viewports while they equal the first.
        let place = if u32::from(index) < self.viewport_count { index.into() } else { 0 };
        Address(self.viewports).plus(place * size_of::<Viewport>() as u32).get()
    }

    fn last_stride(&self) -> u32 {
        let last = [stage::GEOMETRY, stage::TESS_EVALUATION].into_iter().find(|&stage| self.has_stage(stage));
        self.stride(last.unwrap_or(stage::VERTEX))
    }
}

pub struct Rasterizer {
    pub binner: Binner,
    pipeline: &'static Pipeline,
    /// Of the triangle in hand: bit n keeps the edge from corner n to the next out of its outline.
    hidden_edges: u8,
    /// How far into the pattern the next line starts.
    pub stipple_counter: u32,
}

impl Rasterizer {
    pub fn new(binner: Binner) -> Self {
        Self { pipeline: binner.job.pipeline(), binner, hidden_edges: 0, stipple_counter: 0 }
    }

    pub fn draw_mesh(&mut self, mesh: &Mesh, ids: Ids) -> Outcome {
        let pipeline = self.pipeline;
        let is_plain = pipeline.feedback_count == 0
            && pipeline.counters == 0
            && pipeline.viewport_index_at == 0
            && !pipeline.has(flag::DISCARD | flag::POLYGON_LINES | flag::POLYGON_POINTS | flag::POLYGON_OFFSET);
        if is_plain && mesh.size == 3 {
            return self.draw_plain_triangles(mesh, ids);
        }
        let is_strip = is_line_strip(self.binner.job);
        for (index, corners) in (0..).zip(mesh.primitives()) {
            if index == 0 || !is_strip {
                self.stipple_counter = 0;
            }
            let (places, size) = match mesh.size {
                4 => ([1, 2, 0], 2),
                6 => ([0, 2, 4], 3),
                size => ([0, 1 % size, 2 % size], size),
            };
            let vertices = places.map(|place| mesh.records.at(corners[place as usize]));
            let hidden_edges = self.binner.job.hidden_edges;
            if hidden_edges != 0 {
                self.hidden_edges = Address(hidden_edges).plus(index).read();
            }
            self.draw_single(&vertices[..size as usize], 0, ids.of(index))?;
        }
        Ok(())
    }

    /// The short path, which projects each vertex once.
    fn draw_plain_triangles(&mut self, mesh: &Mesh, ids: Ids) -> Outcome {
        let pipeline = self.pipeline;
        let viewport = pipeline.viewport(0);
        let records = mesh.records;
        let projector = Projector::new(pipeline, viewport);
        let codes = self.binner.codes();
        let (mut any_outside, mut all_outside) = (0, u32::MAX);
        for index in 0..records.count {
            let code = projector.project(records.at(index));
            codes.plus(index * 4).write(code);
            any_outside |= code;
            all_outside &= code;
        }
        if all_outside & !outside::GUARD_BAND != 0 {
            return Ok(());
        }
        let first_provokes = pipeline.has(flag::FIRST_VERTEX_PROVOKES);
        let multisample = pipeline.has(flag::MULTISAMPLE);
        let inside = vector(&viewport.inside);
        let facing = Facing::new(pipeline);
        let mut entry = self.binner.entry(Shape::Triangle);
        for (index, corners) in (0..).zip(mesh.corners.as_chunks::<3>().0) {
            let vertices = corners.map(|corner| records.at(corner));
            entry.vertices = vertices;
            entry.provoking = if first_provokes { vertices[0] } else { vertices[2] };
            entry.id = ids.of(index);
            if any_outside != 0 {
                let [a, b, c] = corners.map(|corner| codes.plus(corner * 4).read::<u32>());
                if a & b & c & !outside::GUARD_BAND != 0 {
                    continue;
                }
                if (a | b | c) & self.clipping_planes() != 0 {
                    self.clip_triangle(entry)?;
                    continue;
                }
            }
            let area = setup::doubled_area(vertices);
            let pixels = intersect(triangle_box(vertices, multisample), inside);
            entry.back = facing.is_back(area);
            if facing.keeps(area) & !is_empty(pixels) {
                self.bin_triangle(&entry, pixels, area)?;
            }
        }
        Ok(())
    }

    /// The general path, for one point, line or triangle whose records have not been projected.
    pub fn draw_single(&mut self, vertices: &[Address], stream: u32, id: u32) -> Outcome {
        let pipeline = self.pipeline;
        feedback::capture(pipeline, vertices, stream);
        if stream != 0 || pipeline.has(flag::DISCARD) {
            return Ok(());
        }
        pipeline.count(counter::CLIPPING_INPUT, 1);
        let mut entry = self.binner.entry([Shape::Point, Shape::Line, Shape::Triangle][vertices.len() - 1]);
        entry.vertices = [0, 1, 2].map(|index| *vertices.get(index).unwrap_or(&vertices[0]));
        entry.provoking = vertices[if pipeline.has(flag::FIRST_VERTEX_PROVOKES) { 0 } else { vertices.len() - 1 }];
        entry.id =
            if pipeline.primitive_id_at == 0 { id } else { entry.provoking.plus(pipeline.primitive_id_at).read() };
        if pipeline.viewport_index_at != 0 {
            let index: u32 = entry.provoking.plus(pipeline.viewport_index_at).read();
            entry.set_viewport(index);
            // Neighbours in a strip share records, but may go to different viewports.
            let stride = pipeline.last_stride();
            let copies = self.binner.clipped_space(stride * (3 + MOST_CORNERS as u32))?;
            for (index, vertex) in (0..).zip(&mut entry.vertices) {
                let copy = copies.plus(index * stride);
                copy.copy_vectors_from(*vertex, stride);
                *vertex = copy;
            }
        }
        let projector = Projector::new(pipeline, pipeline.viewport(entry.viewport()));
        let codes = entry.vertices[..vertices.len()].iter().map(|&vertex| projector.project(vertex));
        let (any_outside, mut all_outside) = codes.fold((0, u32::MAX), |(any, all), code| (any | code, all & code));
        if entry.shape != Shape::Point {
            all_outside &= !outside::GUARD_BAND;
        } else if !pipeline.has(flag::CLIP_POINT_CENTERS) {
            all_outside &= !outside::SIDES;
        }
        if all_outside != 0 {
            return Ok(());
        }
        match entry.shape {
            Shape::Triangle if any_outside & self.clipping_planes() != 0 => self.clip_triangle(entry),
            Shape::Triangle => self.draw_polygon(entry, &entry.vertices.clone(), &[0b101, 0b011, 0b110]),
            Shape::Line if any_outside != 0 => self.clip_line(entry),
            _ => self.draw_thin(&entry),
        }
    }

    /// The planes that a triangle is really cut at. The scissor box stands in for the sides.
    #[inline(always)]
    fn clipping_planes(&self) -> u32 {
        let distances = ((1 << self.pipeline.clip_distances) - 1) << outside::FIRST_DISTANCE;
        outside::NEAR_OR_FAR | outside::GUARD_BAND | distances
    }

    fn clipper(&self, entry: &Entry) -> Clipper<'static> {
        Clipper {
            pipeline: self.pipeline,
            viewport: self.pipeline.viewport(entry.viewport()),
            vertices: entry.vertices,
        }
    }

    fn records_for(&mut self, entry: &Entry, corners: &[Corner]) -> Outcome<[Address; MOST_CORNERS]> {
        let stride = self.pipeline.last_stride();
        // Taking more room could recycle the copies that `draw_single` made, so it left room after them.
        let space = if self.pipeline.viewport_index_at != 0 {
            entry.vertices[2].plus(stride)
        } else {
            self.binner.clipped_space(stride * corners.len() as u32)?
        };
        let clipper = self.clipper(entry);
        let mut records = [Address::NULL; MOST_CORNERS];
        for ((index, corner), record) in (0..).zip(corners).zip(&mut records) {
            *record = corner.original;
            if *record == Address::NULL {
                *record = space.plus(index * stride);
                clipper.write_record(corner, *record);
            }
        }
        Ok(records)
    }

    fn clip_line(&mut self, mut entry: Entry) -> Outcome {
        let Some(ends) = self.clipper(&entry).clip_line() else { return Ok(()) };
        let [from, to, ..] = self.records_for(&entry, &ends)?;
        entry.vertices = [from, to, from];
        self.draw_thin(&entry)
    }

    #[inline(never)]
    fn clip_triangle(&mut self, entry: Entry) -> Outcome {
        let mut polygon = [Corner::default(); MOST_CORNERS];
        let Some(count) = self.clipper(&entry).clip_triangle(&mut polygon) else { return Ok(()) };
        let records = self.records_for(&entry, &polygon[..count])?;
        self.draw_polygon(entry, &records[..count], &polygon.map(|corner| corner.edges())[..count])
    }

    /// Draws a convex polygon as a fan, or its edges or corners. `on_edges` says which of the triangle's edges each is on.
    fn draw_polygon(&mut self, mut entry: Entry, corners: &[Address], on_edges: &[u8]) -> Outcome {
        let pipeline = self.pipeline;
        let fan = || corners[1..].windows(2).map(|edge| [corners[0], edge[0], edge[1]]);
        let area: i64 = fan().map(setup::doubled_area).sum();
        let facing = Facing::new(pipeline);
        entry.back = facing.is_back(area);
        pipeline.count(counter::CLIPPING_OUTPUT, 1);
        if pipeline.has(if entry.back { flag::CULL_BACK } else { flag::CULL_FRONT }) {
            pipeline.count(counter::PRIMITIVES_CULLED, 1);
            return Ok(());
        }
        if pipeline.has(flag::POLYGON_OFFSET) {
            let largest = fan().max_by_key(|&vertices| setup::doubled_area(vertices).abs());
            entry.depth_offset = largest.map_or(0.0, |vertices| setup::polygon_offset(pipeline, vertices));
        }
        if pipeline.has(flag::POLYGON_POINTS) {
            // Corners made by clipping are not vertices of the polygon.
            let hidden = self.hidden_edges;
            let starts_edge = |&(place, vertex): &(u8, Address)| hidden >> place & 1 == 0 && corners.contains(&vertex);
            let mut own = (0..).zip(entry.vertices).filter(starts_edge).map(|(_, vertex)| vertex);
            return own.try_for_each(|at| self.bin_thin(&entry.with_vertices(Shape::Point, [at; 3])));
        }
        if pipeline.has(flag::POLYGON_LINES) {
            // Edges overlap in a sliver, and GL gives them no order. The closing one goes first, as in Mesa.
            let hidden = self.hidden_edges;
            let edges = (0..corners.len()).map(|to| ((to + corners.len() - 1) % corners.len(), to));
            return edges.filter(|&(from, to)| on_edges[from] & on_edges[to] & hidden == 0).try_for_each(
                |(from, to)| {
                    let (from, to) = (corners[from], corners[to]);
                    self.bin_thin(&entry.with_vertices(Shape::Line, [from, to, from]))
                },
            );
        }
        let inside = vector(&pipeline.viewport(entry.viewport()).inside);
        for vertices in fan() {
            let part = setup::doubled_area(vertices);
            let pixels = intersect(triangle_box(vertices, pipeline.has(flag::MULTISAMPLE)), inside);
            // Snapping can turn a sliver of the fan over, and it would then cover its neighbours' pixels again.
            if part != 0 && (part < 0) == (area < 0) && !is_empty(pixels) {
                self.bin_triangle(&entry.with_vertices(Shape::Triangle, vertices), pixels, part)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn bin_triangle(&mut self, entry: &Entry, pixels: core::arch::wasm32::v128, area: i64) -> Outcome {
        let [left, bottom, right, top] = lanes(pixels);
        if (right - left).max(top - bottom) <= 1 << TILE_BITS {
            return self.binner.push_box(pixels, entry, |_, _| true);
        }
        self.bin_outline(entry, &Outline::triangle(entry.vertices, area, pixels))
    }

    #[inline(never)]
    fn bin_outline<const N: usize>(&mut self, entry: &Entry, outline: &Outline<N>) -> Outcome {
        self.binner.push_box(outline.pixels, entry, |x, y| outline.may_touch_tile(x, y))
    }

    fn draw_thin(&mut self, entry: &Entry) -> Outcome {
        self.pipeline.count(counter::CLIPPING_OUTPUT, 1);
        self.bin_thin(entry)
    }

    fn bin_thin(&mut self, entry: &Entry) -> Outcome {
        if entry.shape == Shape::Point {
            let pixels = setup::point_pixels(self.pipeline, entry);
            return if is_empty(pixels) { Ok(()) } else { self.binner.push_box(pixels, entry, |_, _| true) };
        }
        let entry = entry.with_stipple_counter(self.stipple_counter);
        if self.pipeline.stipple_repeat != 0 {
            self.stipple_counter = stipple::counter_after(self.pipeline, &entry);
        }
        let outline = setup::thin_outline(self.pipeline, &entry);
        if is_empty(outline.pixels) { Ok(()) } else { self.bin_outline(&entry, &outline) }
    }
}

struct Facing {
    front_is_clockwise: bool,
    keeps_counterclockwise: bool,
    keeps_clockwise: bool,
}

impl Facing {
    #[inline(always)]
    fn new(pipeline: &Pipeline) -> Self {
        let front_is_clockwise = pipeline.has(flag::FRONT_IS_CLOCKWISE);
        let keeps = |is_front| !pipeline.has(if is_front { flag::CULL_FRONT } else { flag::CULL_BACK });
        Self {
            front_is_clockwise,
            keeps_counterclockwise: keeps(!front_is_clockwise),
            keeps_clockwise: keeps(front_is_clockwise),
        }
    }

    #[inline(always)]
    fn is_back(&self, area: i64) -> bool {
        if self.front_is_clockwise { area >= 0 } else { area <= 0 }
    }

    #[inline(always)]
    fn keeps(&self, area: i64) -> bool {
        ((area > 0) & self.keeps_counterclockwise) | ((area < 0) & self.keeps_clockwise)
    }
}
