//! Primitive assembly: which vertices make up each primitive of a draw (OpenGL 4.6 §10.1).

use core::arch::wasm32::*;

use crate::abi::{Job, flag};
use crate::memory::Address;

const POINTS: u32 = 0;
const LINES: u32 = 1;
const LINE_LOOP: u32 = 2;
const LINE_STRIP: u32 = 3;
const TRIANGLES: u32 = 4;
const TRIANGLE_STRIP: u32 = 5;
const TRIANGLE_FAN: u32 = 6;
const LINES_ADJACENCY: u32 = 10;
const LINE_STRIP_ADJACENCY: u32 = 11;
const TRIANGLES_ADJACENCY: u32 = 12;
const TRIANGLE_STRIP_ADJACENCY: u32 = 13;

/// How many vertices each of the job's primitives has, adjacent ones included.
pub fn vertices_per_primitive(job: &Job) -> u32 {
    match job.mode {
        POINTS => 1,
        LINES | LINE_LOOP | LINE_STRIP => 2,
        TRIANGLES | TRIANGLE_STRIP | TRIANGLE_FAN => 3,
        LINES_ADJACENCY | LINE_STRIP_ADJACENCY => 4,
        TRIANGLES_ADJACENCY | TRIANGLE_STRIP_ADJACENCY => 6,
        _ => job.pipeline().patch_vertices,
    }
}

pub fn is_line_strip(job: &Job) -> bool {
    matches!(job.mode, LINE_LOOP | LINE_STRIP | LINE_STRIP_ADJACENCY)
}

/// The triangle at `index` in a strip, with its winding kept and its provoking vertex first or last.
pub fn strip_triangle(index: u32, first_provokes: bool) -> [u32; 3] {
    match (index % 2 == 1, first_provokes) {
        (false, _) => [index, index + 1, index + 2],
        (true, true) => [index, index + 2, index + 1],
        (true, false) => [index + 1, index, index + 2],
    }
}

/// Table 10.1: corners at even places, and after each the vertex across the edge to the next.
fn adjacent_strip_triangle(index: u32, triangles: u32, first_provokes: bool) -> [u32; 6] {
    let base = 2 * index;
    let before = if index == 0 { 1 } else { base - 2 };
    let after = if index + 1 == triangles { base + 5 } else { base + 6 };
    match (index % 2 == 1, first_provokes) {
        (false, _) => [base, before, base + 2, after, base + 4, base + 3],
        (true, true) => [base, base + 3, base + 4, after, base + 2, before],
        (true, false) => [base + 2, before, base, base + 3, base + 4, after],
    }
}

/// Fills `elements` with the vertex numbers of the job's primitives, before the base vertex is added.
pub fn assemble(job: &Job, elements: &mut [u32]) {
    let first_provokes = job.pipeline().has(flag::FIRST_VERTEX_PROVOKES);
    let first = job.first_primitive;
    match job.mode {
        LINE_STRIP => fill(elements, first, |index| [index, index + 1]),
        LINE_LOOP => fill(elements, first, |index| [index, (index + 1) % job.count]),
        TRIANGLE_STRIP => fill(elements, first, |index| strip_triangle(index, first_provokes)),
        TRIANGLE_FAN if first_provokes => fill(elements, first, |index| [index + 1, index + 2, 0]),
        TRIANGLE_FAN => fill(elements, first, |index| [0, index + 1, index + 2]),
        LINE_STRIP_ADJACENCY => fill(elements, first, |index| [index, index + 1, index + 2, index + 3]),
        TRIANGLE_STRIP_ADJACENCY => {
            fill(elements, first, |index| adjacent_strip_triangle(index, (job.count - 4) / 2, first_provokes));
        }
        _ => {
            let start = first * vertices_per_primitive(job);
            if job.index_bytes != 0 && start + elements.len() as u32 <= job.readable_indices {
                return copy_indices(Address(job.first).plus(start * job.index_bytes), job.index_bytes, elements);
            }
            fill(elements, start, |index| [index]);
        }
    }
    for element in elements {
        *element = vertex_at(job, *element);
    }
}

fn fill<const N: usize>(elements: &mut [u32], first: u32, primitive: impl Fn(u32) -> [u32; N]) {
    for (index, places) in (first..).zip(elements.as_chunks_mut::<N>().0) {
        *places = primitive(index);
    }
}

#[inline(always)]
fn read_index(indices: Address, index_bytes: u32, position: u32) -> u32 {
    match index_bytes {
        1 => indices.plus(position).read::<u8>().into(),
        2 => indices.plus(position * 2).read::<u16>().into(),
        _ => indices.plus(position * 4).read(),
    }
}

#[inline(always)]
fn vertex_at(job: &Job, position: u32) -> u32 {
    match job.index_bytes {
        0 => job.first.wrapping_add(position),
        _ if position >= job.readable_indices => 0,
        bytes => read_index(Address(job.first), bytes, position),
    }
}

fn copy_indices(indices: Address, index_bytes: u32, elements: &mut [u32]) {
    let mut copy = |bytes| {
        for (position, element) in (0..).zip(elements.iter_mut()) {
            *element = read_index(indices, bytes, position);
        }
    };
    // Each arm gets a loop of its own, which the compiler vectorises.
    match index_bytes {
        1 => copy(1),
        2 => copy(2),
        _ => copy(4),
    }
}

pub fn find_restart(indices: Address, index_bytes: u32, count: u32, restart: u32) -> u32 {
    let per_vector = 16 / index_bytes;
    let mut position = 0;
    while position + per_vector <= count {
        let vector: v128 = indices.plus(position * index_bytes).read();
        let matches = match index_bytes {
            1 => u8x16_eq(vector, u8x16_splat(restart as u8)),
            2 => u16x8_eq(vector, u16x8_splat(restart as u16)),
            _ => u32x4_eq(vector, u32x4_splat(restart)),
        };
        if v128_any_true(matches) {
            break;
        }
        position += per_vector;
    }
    (position..count).find(|&position| read_index(indices, index_bytes, position) == restart).unwrap_or(count)
}
