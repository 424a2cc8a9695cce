//! Vertex reuse: finds the distinct vertices of a job, so that each is shaded once.

use crate::abi::{Job, flag, limit};
use crate::assembly;

const CAPACITY: usize = limit::JOB_INDICES as usize;
const CACHE_SIZE: usize = 4096;

#[repr(C)]
pub struct VertexBatch {
    /// For each corner of each primitive, its place in `numbers`.
    pub corners: [u32; CAPACITY],
    /// The vertices to shade, padded to a whole vector.
    pub numbers: [u32; CAPACITY + 4],
    /// Where a vertex was last put, by the low bits of its number. A stale entry is caught by checking `numbers`.
    cache: [u16; CACHE_SIZE],
}

impl VertexBatch {
    /// Returns the number of corners and of vertices.
    pub fn gather(&mut self, job: &Job) -> (usize, u32) {
        let corner_count = (job.primitives * assembly::vertices_per_primitive(job)) as usize;
        let corners = &mut self.corners[..corner_count];
        assembly::assemble(job, corners);
        let (least, most) =
            corners.iter().fold((u32::MAX, 0), |(least, most), &number| (least.min(number), most.max(number)));
        let span = most - least;
        // A well-ordered mesh names nearly all of a short range, and shading the range needs no look-ups.
        let is_dense = span < corner_count as u32 && (job.index_bytes == 0 || span < corner_count as u32 * 3 / 4);
        let count = if is_dense && !job.pipeline().has(flag::EXACT_VERTICES) {
            for corner in corners {
                *corner -= least;
            }
            for (offset, number) in (0..).zip(&mut self.numbers[..span as usize + 1]) {
                *number = least + offset;
            }
            span as usize + 1
        } else {
            self.deduplicate(corner_count)
        };
        if job.base_vertex != 0 {
            for number in &mut self.numbers[..count] {
                *number = number.wrapping_add_signed(job.base_vertex);
            }
        }
        let last = self.numbers[count - 1];
        self.numbers[count..count + 4].copy_from_slice(&[last; 4]);
        (corner_count, count as u32)
    }

    fn deduplicate(&mut self, corner_count: usize) -> usize {
        let mut count = 0;
        for corner in &mut self.corners[..corner_count] {
            let entry = &mut self.cache[*corner as usize % CACHE_SIZE];
            let known = usize::from(*entry);
            // Written without a branch, which would be mispredicted for every third corner.
            let is_new = (known >= count) | (self.numbers[known] != *corner);
            let place = core::hint::select_unpredictable(is_new, count, known);
            self.numbers[count] = *corner;
            count += usize::from(is_new);
            *entry = place as u16;
            *corner = place as u32;
        }
        count
    }
}
