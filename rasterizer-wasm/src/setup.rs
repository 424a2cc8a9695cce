//! The outlines of points and lines, and the planes that a fragment kernel interpolates from (OpenGL 4.6 §14.4–14.6).

use core::arch::wasm32::*;

use crate::abi::{Pipeline, Primitive, Vertex, flag};
use crate::bins::{Entry, Shape};
use crate::coverage::{Edge, Outline, intersect, lanes, pixels_of};
use crate::memory::{Address, vector};
use crate::project::{SUBPIXEL_BITS, SUBPIXELS, position_of, window_of};

const PIXEL: f32 = SUBPIXELS as f32;
const HALF_PIXEL: i32 = SUBPIXELS / 2;
const LARGEST_POINT: f32 = 1024.0;
const VERTEX_BYTES: u32 = size_of::<Vertex>() as u32;

/// In square sub-pixels; positive when counter-clockwise.
#[inline(always)]
pub fn doubled_area(vertices: [Address; 3]) -> i64 {
    let [a, b, c] = vertices.map(position_of);
    i64::from(b[0] - a[0]) * i64::from(c[1] - a[1]) - i64::from(c[0] - a[0]) * i64::from(b[1] - a[1])
}

#[inline(always)]
fn point_size(pipeline: &Pipeline, entry: &Entry) -> f32 {
    let size = match pipeline.point_size_at {
        0 => pipeline.point_size,
        offset => entry.vertices[0].plus(offset).read(),
    };
    if size >= 1.0 { size.min(LARGEST_POINT) } else { 1.0 }
}

#[inline(always)]
pub fn round(value: f32) -> i32 {
    f32x4_extract_lane::<0>(f32x4_nearest(f32x4_splat(value))) as i32
}

fn quadrilateral(corners: [[i32; 2]; 4], multisample: bool) -> Outline<4> {
    let [a, b, c, d] = corners.map(|[x, y]| i32x4(x, y, x, y));
    let least = i32x4_min(i32x4_min(a, b), i32x4_min(c, d));
    let most = i32x4_max(i32x4_max(a, b), i32x4_max(c, d));
    Outline {
        edges: core::array::from_fn(|index| Edge::new(corners[index], corners[(index + 1) % 4])),
        pixels: pixels_of(i64x2_shuffle::<0, 3>(least, most), multisample),
    }
}

/// Left, bottom, right and top, in sub-pixels.
#[inline(always)]
fn point_square(pipeline: &Pipeline, entry: &Entry) -> v128 {
    let (center, half) = (window_of(entry.vertices[0]), round(point_size(pipeline, entry) * PIXEL / 2.0));
    i32x4_add(i64x2_shuffle::<0, 0>(center, center), i32x4(-half, -half, half, half))
}

/// The box that a point or line is cut to. A wide one may reach out of the viewport, but only if it was really clipped to it.
#[inline(always)]
fn thin_bounds(pipeline: &Pipeline, entry: &Entry) -> v128 {
    let was_clipped = (entry.shape != Shape::Point || pipeline.has(flag::CLIP_POINT_CENTERS))
        && !pipeline.has(flag::POLYGON_LINES | flag::POLYGON_POINTS);
    let viewport = pipeline.viewport(entry.viewport());
    vector(if was_clipped { &viewport.scissor } else { &viewport.inside })
}

/// The pixels that a point touches. With one sample, it covers them all.
#[inline(always)]
pub fn point_pixels(pipeline: &Pipeline, entry: &Entry) -> v128 {
    intersect(pixels_of(point_square(pipeline, entry), pipeline.has(flag::MULTISAMPLE)), thin_bounds(pipeline, entry))
}

/// The outline of a point or a line, cut to the scissor box.
pub fn thin_outline(pipeline: &Pipeline, entry: &Entry) -> Outline<4> {
    let multisample = pipeline.has(flag::MULTISAMPLE);
    let [from, to, _] = entry.vertices.map(position_of);
    let mut outline = if entry.shape == Shape::Point {
        let [left, bottom, right, top] = lanes(point_square(pipeline, entry));
        quadrilateral([[left, bottom], [right, bottom], [right, top], [left, top]], multisample)
    } else if from == to {
        quadrilateral([from; 4], false)
    } else if multisample {
        rectangular_line(from, to, pipeline.line_width)
    } else {
        aliased_line(from, to, pipeline.line_width)
    };
    outline.pixels = intersect(outline.pixels, thin_bounds(pipeline, entry));
    outline
}

fn rectangular_line(from: [i32; 2], to: [i32; 2], width: f32) -> Outline<4> {
    let [dx, dy] = [0, 1].map(|axis| (to[axis] - from[axis]) as f32);
    let scale = width * PIXEL / 2.0 / f32x4_extract_lane::<0>(f32x4_sqrt(f32x4_splat(dx * dx + dy * dy)));
    let [x, y] = [round(-dy * scale), round(dx * scale)];
    let beside = |end: [i32; 2], side: i32| [end[0] + side * x, end[1] + side * y];
    quadrilateral([beside(from, -1), beside(to, -1), beside(to, 1), beside(from, 1)], true)
}

/// The diamond-exit rule: a line's major axis, and the boundaries between columns that its two ends count as being at.
pub fn columns_of(from: [i32; 2], to: [i32; 2], width: f32) -> (usize, [i32; 2]) {
    let major = usize::from((to[1] - from[1]).abs() > (to[0] - from[0]).abs());
    let forwards = to[major] > from[major];
    let boundary = |mut end: [i32; 2]| {
        end[1 - major] -= (round(width).max(1) - 1) * HALF_PIXEL;
        let [x, y] = end.map(|position| (position & (SUBPIXELS - 1)) - HALF_PIXEL);
        // A tie is settled by moving the end a little to the left.
        let in_diamond = x.abs() + y.abs() < HALF_PIXEL + i32::from(x > 0);
        let is_past_center = if in_diamond { !forwards } else { [x, y][major] > 0 };
        (end[major] >> SUBPIXEL_BITS) + i32::from(is_past_center)
    };
    (major, [from, to].map(boundary))
}

/// A band of the line's width across its minor axis, over the columns whose diamonds it leaves.
fn aliased_line(from: [i32; 2], to: [i32; 2], width: f32) -> Outline<4> {
    let (major, [start, end]) = columns_of(from, to, width);
    let minor = 1 - major;
    let half = round(width).max(1) * HALF_PIXEL;
    let forwards = to[major] > from[major];
    let mut pixels = [0; 4];
    pixels[major] = start.min(end);
    pixels[major + 2] = start.max(end);
    pixels[minor] = ((from[minor].min(to[minor]) - half) >> SUBPIXEL_BITS) - 1;
    pixels[minor + 2] = ((from[minor].max(to[minor]) + half) >> SUBPIXEL_BITS) + 2;

    let left = if forwards == (major == 0) { half } else { -half };
    let beside = |mut end: [i32; 2], offset: i32| {
        end[minor] += offset;
        end
    };
    let sides = [Edge::new(beside(from, -left), beside(to, -left)), Edge::new(beside(to, left), beside(from, left))];
    Outline { edges: [sides[0], sides[1], sides[0], sides[1]], pixels: vector(&pixels) }
}

/// A vertex's x and y in pixels, its depth and its 1/w.
#[inline(always)]
fn window_floats(record: Address) -> v128 {
    let window = window_of(record);
    i64x2_shuffle::<0, 3>(f32x4_mul(f32x4_convert_i32x4(window), f32x4_splat(1.0 / PIXEL)), window)
}

/// `Primitive::step_x` and `step_y` of a triangle.
#[inline(always)]
fn triangle_steps(vertices: [Address; 3], area: i64) -> [v128; 2] {
    let [a, b, c] = vertices.map(window_floats);
    let (first, second) = (f32x4_sub(b, a), f32x4_sub(c, a));
    // What each of the four quantities gains along the first side and along the second.
    let along_first = i64x2_shuffle::<0, 3>(f32x4(1.0, 0.0, 0.0, 0.0), first);
    let along_second = i64x2_shuffle::<0, 3>(f32x4(0.0, 1.0, 0.0, 0.0), second);
    let x_of = |side| i32x4_shuffle::<0, 0, 0, 0>(side, side);
    let y_of = |side| i32x4_shuffle::<1, 1, 1, 1>(side, side);
    let per_area = f32x4_splat(PIXEL * PIXEL / area as f32);
    let step_x = f32x4_sub(f32x4_mul(along_first, y_of(second)), f32x4_mul(along_second, y_of(first)));
    let step_y = f32x4_sub(f32x4_mul(along_second, x_of(first)), f32x4_mul(along_first, x_of(second)));
    [f32x4_mul(step_x, per_area), f32x4_mul(step_y, per_area)]
}

/// A fragment takes its values from its projection onto the line. For a point, the weights are the point's coordinates.
fn thin_steps(pipeline: &Pipeline, entry: &Entry) -> [v128; 2] {
    if entry.shape == Shape::Point {
        let step = 1.0 / point_size(pipeline, entry);
        let up = if pipeline.has(flag::POINT_ORIGIN_LOWER_LEFT) { step } else { -step };
        return [f32x4(step, 0.0, 0.0, 0.0), f32x4(0.0, up, 0.0, 0.0)];
    }
    let line = f32x4_sub(window_floats(entry.vertices[1]), window_floats(entry.vertices[0]));
    let (dx, dy) = (f32x4_extract_lane::<0>(line), f32x4_extract_lane::<1>(line));
    let gains = i64x2_shuffle::<0, 3>(f32x4(1.0, 0.0, 0.0, 0.0), line);
    [dx, dy].map(|extent| f32x4_mul(gains, f32x4_splat(extent / (dx * dx + dy * dy))))
}

pub fn polygon_offset(pipeline: &Pipeline, vertices: [Address; 3]) -> f32 {
    let area = doubled_area(vertices);
    let [x, y] = triangle_steps(vertices, area).map(|step| f32x4_extract_lane::<2>(step).abs());
    let slope = if area == 0 { 0.0 } else { x.max(y) };
    let mut resolution = pipeline.depth_resolution;
    if resolution == 0.0 {
        let deepest = vertices.iter().fold(0.0f32, |most, vertex| most.max(vertex.get::<Vertex>().z.abs()));
        resolution = f32::from_bits(deepest.to_bits() & 0x7f80_0000) * f32::EPSILON;
    }
    let offset = slope * pipeline.offset_factor + resolution * pipeline.offset_units;
    match pipeline.offset_clamp {
        clamp if clamp > 0.0 => offset.min(clamp),
        clamp if clamp < 0.0 => offset.max(clamp),
        _ => offset,
    }
}

/// The size of a `Primitive` with its varyings.
#[inline(always)]
pub fn primitive_bytes(pipeline: &Pipeline) -> u32 {
    let interpolated = (pipeline.interpolated_end - VERTEX_BYTES).next_multiple_of(16);
    let flat = (pipeline.flat_end - pipeline.interpolated_end).next_multiple_of(16);
    size_of::<Primitive>() as u32 + 3 * interpolated + flat
}

/// `area` matters only for a triangle.
#[inline(always)]
pub fn write_primitive(pipeline: &Pipeline, entry: &Entry, area: i64, layer: u32, record: Address) {
    let [a, b, c] = entry.vertices;
    let [step_x, step_y] =
        if entry.shape == Shape::Triangle { triangle_steps(entry.vertices, area) } else { thin_steps(pipeline, entry) };
    let primitive: &mut Primitive = record.get_mut();
    primitive.inverse_w = [b, c].map(|vertex| vertex.get::<Vertex>().inverse_w);
    let perspective = f32x4(primitive.inverse_w[0], primitive.inverse_w[1], 1.0, 1.0);
    Address::of_mut(&mut primitive.step_x).write(f32x4_mul(step_x, perspective));
    Address::of_mut(&mut primitive.step_y).write(f32x4_mul(step_y, perspective));
    Address::of_mut(&mut primitive.origin).write(f32x4_add(window_floats(a), f32x4(0.0, 0.0, entry.depth_offset, 0.0)));
    primitive.depth_bounds = pipeline.viewport(entry.viewport()).depth_bounds;
    primitive.back = u32::from(entry.back).wrapping_neg();
    primitive.id = entry.id;
    primitive.layer = layer;
    primitive.viewport = entry.viewport().into();

    let mut next = record.plus(size_of::<Primitive>() as u32);
    let mut offset = VERTEX_BYTES;
    while offset < pipeline.interpolated_end {
        let first: v128 = a.plus(offset).read();
        next.write([first, f32x4_sub(b.plus(offset).read(), first), f32x4_sub(c.plus(offset).read(), first)]);
        next = next.plus(48);
        offset += 16;
    }
    offset = pipeline.interpolated_end;
    while offset < pipeline.flat_end {
        next.write(entry.provoking.plus(offset).read::<v128>());
        next = next.plus(16);
        offset += 16;
    }
}
