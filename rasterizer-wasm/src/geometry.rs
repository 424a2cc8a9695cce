//! Takes a job through the vertex, tessellation and geometry stages.
//!
//! The last stage writes its vertex records into the bins' memory, where they wait for the tile phase. Each stage
//! before it has a place of its own, which is free again as soon as the next stage has read it.

use crate::abi::{Batch, Fill, GeometryTask, Job, Pipeline, Vertex, counter, flag, job_kind, limit, stage};
use crate::assembly::{strip_triangle, vertices_per_primitive};
use crate::bins::{Binner, Drain};
use crate::kernel::{Kernel, Outcome};
use crate::memory::{Address, Region};
use crate::primitives::{Ids, Rasterizer};
use crate::rewrite;
use crate::tessellator::Tessellation;

#[repr(C)]
pub struct StageMemory {
    vertex_outputs: Region<{ limit::JOB_VERTEX_BYTES as usize + (1 << 16) }>,
    evaluation_outputs: Region<{ 4 << 20 }>,
    tessellation: Tessellation,
}

pub fn run_job(batch: &'static Batch, thread_index: usize, job: &'static Job, drain: Drain) -> Outcome {
    let thread = batch.thread(thread_index);
    let mut binner = Binner::new(batch, &mut thread.bins, job, drain);
    match job.kind {
        job_kind::DRAW => {}
        job_kind::REWRITE => {
            rewrite::exchange(job);
            return Ok(());
        }
        job_kind::RECTANGLE => return binner.bin_area(&job.pipeline().area),
        _ => return binner.bin_area(&Address(job.state).get::<Fill>().area),
    }
    let pipeline = job.pipeline();
    let (corner_count, vertex_count) = thread.batch.gather(job);
    let scratch = Address(batch.scratch[thread_index]);
    let mut stages = Stages { job, pipeline, scratch, rasterizer: Rasterizer::new(binner) };
    let mut kernel = Kernel::new(job, stage::VERTEX, scratch);
    kernel.call.input = Address::of(&thread.batch.numbers).0;
    for instance in job.first_instance..job.first_instance + job.instances {
        let is_last = !pipeline.has_stage(stage::TESS_EVALUATION) && !pipeline.has_stage(stage::GEOMETRY);
        let records = stages.records(stage::VERTEX, vertex_count, is_last, thread.stages.vertex_outputs.start())?;
        kernel.call.instance = instance;
        kernel.call.output = records.start.0;
        kernel.run_all(vertex_count)?;
        pipeline.count(counter::VERTEX_INVOCATIONS, vertex_count);
        pipeline.count(counter::PRIMITIVES_SUBMITTED, job.primitives);
        let mesh = Mesh { records, corners: &thread.batch.corners[..corner_count], size: vertices_per_primitive(job) };
        let ids = Ids { first: job.primitive_base + job.first_primitive, step: 1 };
        if pipeline.has_stage(stage::TESS_EVALUATION) {
            stages.tessellate(&mesh, ids, &mut thread.stages)?;
        } else {
            stages.finish(&mesh, ids)?;
        }
    }
    Ok(())
}

#[derive(Clone, Copy)]
pub struct Records {
    pub start: Address,
    pub stride: u32,
    pub count: u32,
}

impl Records {
    #[inline(always)]
    pub fn at(&self, index: u32) -> Address {
        self.start.plus(index * self.stride)
    }
}

/// Primitives of `size` corners each, which are indices of records.
pub struct Mesh<'a> {
    pub records: Records,
    pub corners: &'a [u32],
    pub size: u32,
}

impl Mesh<'_> {
    pub fn primitives(&self) -> impl Iterator<Item = &[u32]> {
        self.corners.chunks_exact(self.size as usize)
    }
}

struct Stages {
    job: &'static Job,
    pipeline: &'static Pipeline,
    scratch: Address,
    rasterizer: Rasterizer,
}

impl Stages {
    fn records(&mut self, stage: u32, count: u32, is_last: bool, own_place: Address) -> Outcome<Records> {
        let stride = self.pipeline.stride(stage);
        let start =
            if is_last { self.rasterizer.binner.vertex_space(count.next_multiple_of(4) * stride)? } else { own_place };
        Ok(Records { start, stride, count })
    }

    fn finish(&mut self, mesh: &Mesh, ids: Ids) -> Outcome {
        if self.pipeline.has_stage(stage::GEOMETRY) {
            self.run_geometry_shader(mesh, ids)
        } else {
            self.rasterizer.draw_mesh(mesh, ids)
        }
    }

    fn tessellate(&mut self, patches: &Mesh, ids: Ids, memory: &mut StageMemory) -> Outcome {
        let pipeline = self.pipeline;
        // Scratch memory holds the patch's outputs, then its vertices' outputs, then frames.
        let outputs = Records {
            start: self.scratch.plus(pipeline.group_bytes),
            stride: pipeline.stride(stage::TESS_CONTROL),
            count: pipeline.group_size,
        };
        let frames = outputs.at(outputs.count);
        let outer_scratch = core::mem::replace(&mut self.scratch, frames);
        for (id, corners) in (ids.first..).zip(patches.primitives()) {
            let mut vertices = [Address::NULL; 32];
            for (vertex, &corner) in vertices.iter_mut().zip(corners) {
                *vertex = patches.records.at(corner);
            }
            let kernel_for = |stage, vertices: &[Address; 32], count, group: Address| {
                let mut kernel = Kernel::new(self.job, stage, frames);
                kernel.call.primitive_id = id;
                kernel.call.patch = Address::of(vertices).0;
                kernel.call.patch_vertices = count;
                kernel.call.group = group.0;
                kernel
            };
            let mut evaluation = if pipeline.has_stage(stage::TESS_CONTROL) {
                outer_scratch.zero(frames.0 - outer_scratch.0);
                let mut control = kernel_for(stage::TESS_CONTROL, &vertices, patches.size, outer_scratch);
                control.call.output = outputs.start.0;
                control.run_group()?;
                pipeline.count(counter::TESS_CONTROL_PATCHES, 1);
                vertices = core::array::from_fn(|index| outputs.at(index as u32));
                kernel_for(stage::TESS_EVALUATION, &vertices, outputs.count, outer_scratch)
            } else {
                kernel_for(stage::TESS_EVALUATION, &vertices, patches.size, Address::of(&pipeline.default_levels))
            };
            let tessellation = &mut memory.tessellation;
            tessellation.generate(pipeline.tess_mode, Address(evaluation.call.group).read());
            if tessellation.corners().is_empty() {
                continue;
            }
            let count = tessellation.point_count();
            let is_last = !pipeline.has_stage(stage::GEOMETRY);
            let records = self.records(stage::TESS_EVALUATION, count, is_last, memory.evaluation_outputs.start())?;
            evaluation.call.input = tessellation.coordinates().0;
            evaluation.call.output = records.start.0;
            evaluation.run_all(count)?;
            pipeline.count(counter::TESS_EVALUATION_INVOCATIONS, count);
            let mesh = Mesh { records, corners: tessellation.corners(), size: tessellation.primitive_size() };
            self.finish(&mesh, Ids { first: id, step: 0 })?;
        }
        self.scratch = outer_scratch;
        Ok(())
    }

    fn run_geometry_shader(&mut self, mesh: &Mesh, ids: Ids) -> Outcome {
        let mut tasks = [GeometryTask::default(); 4];
        let mut count = 0;
        for (index, corners) in (0..).zip(mesh.primitives()) {
            for invocation in 0..self.pipeline.geometry_invocations {
                let task = &mut tasks[count];
                for (vertex, &corner) in task.vertices.iter_mut().zip(corners) {
                    *vertex = mesh.records.at(corner).0;
                }
                task.primitive_id = ids.of(index);
                task.invocation = invocation;
                count += 1;
                if count == tasks.len() {
                    self.run_geometry_tasks(&mut tasks, core::mem::take(&mut count))?;
                }
            }
        }
        if count == 0 { Ok(()) } else { self.run_geometry_tasks(&mut tasks, count) }
    }

    fn run_geometry_tasks(&mut self, tasks: &mut [GeometryTask; 4], count: usize) -> Outcome {
        let pipeline = self.pipeline;
        let most = pipeline.geometry_max_vertices;
        let all = self.records(stage::GEOMETRY, most * 4, true, Address::NULL)?;
        for lane in 0..4 {
            if lane >= count {
                tasks[lane] = tasks[0];
            }
            tasks[lane].output = all.at(lane as u32 * most).0;
        }
        let mut kernel = Kernel::new(self.job, stage::GEOMETRY, self.scratch);
        kernel.call.input = Address::of_mut(tasks).0;
        kernel.run(0, count as u32)?;
        pipeline.count(counter::GEOMETRY_INVOCATIONS, count as u32);
        for task in &tasks[..count] {
            let records = Records { start: Address(task.output), count: task.emitted, ..all };
            self.draw_emitted(records, task.primitive_id)?;
        }
        Ok(())
    }

    /// Cuts one invocation's vertices into strips.
    fn draw_emitted(&mut self, records: Records, id: u32) -> Outcome {
        let size = self.pipeline.geometry_output;
        let first_provokes = self.pipeline.has(flag::FIRST_VERTEX_PROVOKES);
        let mut start = 0;
        while start < records.count {
            let vertex = |index| records.at(index).get::<Vertex>();
            let stream = vertex(start).x;
            let ends_strip = |&index: &u32| vertex(index).y != 0 || vertex(index).x != stream;
            let end = (start + 1..records.count).find(ends_strip).unwrap_or(records.count);
            let strip = Records { start: records.at(start), count: end - start, ..records };
            let primitives = (strip.count + 1).saturating_sub(size);
            self.pipeline.count(counter::GEOMETRY_PRIMITIVES_EMITTED, primitives);
            self.rasterizer.stipple_counter = 0;
            for index in 0..primitives {
                let corners = if size == 3 { strip_triangle(index, first_provokes) } else { [index, index + 1, 0] };
                let vertices = corners.map(|corner| strip.at(corner));
                self.rasterizer.draw_single(&vertices[..size as usize], stream as u32, id)?;
            }
            start = end;
        }
        Ok(())
    }
}
